codec_sources += files('allowance.c', 'bits.c', 'error.c', 'machine.c', 'memory.c', 'output.c', 'parallel.c',
                       'sort.c', 'spare.c', 'spool.c', 'supervisor.c', 'turns.c')
