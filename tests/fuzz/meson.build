# Every build compiles the targets, so that they cannot rot. Only clang can link them.
fuzz_targets = static_library('fuzz-targets', 'targets.c', dependencies: core)
if cc.get_id() == 'clang'
  executable('fuzzer', link_whole: fuzz_targets, link_args: ['-fsanitize=fuzzer', '-fuse-ld=bfd'], dependencies: core, build_by_default: false)
endif
