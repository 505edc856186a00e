install_man('platterscope.1')

cli_man_page = custom_target(
  output: 'platterscope-cli.1',
  command: [python, files('from-help.py'), cli],
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)
