configure_file(
  input: '../data/data.gresource.xml',
  output: 'shipped-text.h',
  command: [python, files('shipped-text.py'), '@INPUT@', '@DEPFILE@'],
  depfile: 'shipped-text.d',
  capture: true,
)

# POTFILES lists the code and the windows; the rest is named here.
translations = i18n.gettext(
  meson.project_name(),
  preset: 'glib',
  args: ['--add-location=file', '--directory=' + meson.current_build_dir(), 'shipped-text.h', desktop_texts],
)[0]
alias_target('run-time-files', compiled_schema, translations)
