foreach name : ['request', 'message', 'connection']
  fuzz_targets += {'name': name, 'sources': files(name + '.c', 'fixture.c'),
                   'dependencies': server_dep}
endforeach
