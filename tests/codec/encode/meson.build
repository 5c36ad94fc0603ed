codec_tests += files('allocation_test.c', 'checks.c', 'damage_test.c', 'durability_test.c',
                     'round_trip_test.c', 'size_test.c', 'spill_test.c', 'values_test.c')
