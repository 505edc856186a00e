# Only the files that share data between threads are built again for ThreadSanitizer. They are linked before the
# library, which gives the rest. With -Db_sanitize=thread the whole library is watched.
watched = []
foreach name : [
  'capture/capture-cache',
  'capture/capture',
  'capture/flux/flux-table',
  'lab/disk/disk-read',
  'lab/disk/disk-sources',
  'lab/disk/disk-summary',
  'lab/disk/disk',
  'lab/disk/spool',
  'lab/retry',
  'lab/run',
  'lab/sweep/sweep-run',
  'lab/sweep/sweep',
  'signal/noise',
  'signal/stable-array',
  'signal/trace-budget',
  'signal/trace-search',
  'signal/trace',
  'sim/netlist',
  'sim/recording',
  'sim/sector-log',
]
  watched += files('../../src' / name + '.c')
endforeach

annotation_args = ['-fsanitize=thread']
foreach function : [
  'g_atomic_rc_box_release',
  'g_atomic_rc_box_release_full',
  'g_mutex_lock',
  'g_mutex_trylock',
  'g_mutex_unlock',
  'g_once_impl',
  'g_task_new',
  'g_task_run_in_thread',
]
  annotation_args += '-Wl,--wrap=' + function
endforeach

# It cannot be combined with AddressSanitizer.
if get_option('b_sanitize') in ['none', 'thread']
  script_tests += files('test-threads.py')
  if cc.has_link_argument('-fsanitize=thread')
    executable(
      'threads',
      'annotations.c',
      'threads.c',
      '../support/support.c',
      get_option('b_sanitize') == 'none' ? watched : [],
      c_args: ['-fsanitize=thread', '-g1'],
      link_args: annotation_args,
      include_directories: '..',
      dependencies: core,
      override_options: ['optimization=1'],
    )
  endif
endif

# The whole app, for gui/soak.py --threads.
if get_option('b_sanitize') == 'thread'
  executable(
    'platterscope-threads',
    'annotations.c',
    objects: app.extract_all_objects(recursive: false),
    link_args: annotation_args,
    dependencies: [manual, paint, dependency('libadwaita-1')],
  )
endif
