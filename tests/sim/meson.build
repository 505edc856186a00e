c_tests += files('test-event-queue.c', 'test-kernel.c', 'test-network.c', 'test-stream.c')
c_tests += files('test-random-circuits.c')
script_tests += files('test-icarus.py')
