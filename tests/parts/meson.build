c_tests += files('test-drive.c', 'test-endec.c', 'test-floppy-drive.c', 'test-logic.c', 'test-registry.c', 'test-sources.c')
c_tests += files('test-am9581-control.c', 'test-am9581-loop.c', 'test-am9581-read.c', 'test-am9581-write.c')
c_tests += files('test-am9581-model.c')
c_tests += files('test-dp84910-loops.c', 'test-dp84910-synchronizer.c', 'test-dp84910-zones.c')
c_tests += files('test-dp84910-control.c')
c_tests += files('test-dp84910-amplifier.c', 'test-dp84910-detector.c', 'test-dp84910-filter.c')
c_tests += files('test-dp84910-peaks.c', 'test-servo-timer.c')
c_tests += files('test-hdc1100-01.c', 'test-hdc1100-03.c', 'test-hdc1100-04.c', 'test-hdc1100-05.c', 'test-hdc1100-12.c')
c_tests += files(
  'test-wd10c20-adjust.c',
  'test-wd10c20-loop.c',
  'test-wd10c20-part.c',
  'test-wd10c20-read.c',
  'test-wd10c20-steering.c',
  'test-wd10c20-write.c',
)
c_tests += files('test-sequencer.c')
c_tests += files('test-dp84910-front.c')
c_tests += files('test-head.c')
