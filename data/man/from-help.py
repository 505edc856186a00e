#!/usr/bin/env python3
"""Prints the command line's man page, made from its own --help so that the two cannot drift apart.

usage: from-help.py PROGRAM
"""

import os
import re
import subprocess
import sys

PAGE = r""".TH PLATTERSCOPE\-CLI 1 "" Platterscope "User Commands"
.SH NAME
platterscope\-cli \- simulate disk chips and read captures from the command line
.SH SYNOPSIS
.B platterscope\-cli
.I COMMAND
.RI [ OPTION ...]
.RI [ OPERAND ...]
.br
.B platterscope\-cli
.RI [ COMMAND ]
.B \-\-help
.br
.B platterscope\-cli \-\-version
.SH DESCRIPTION
Runs Platterscope's simulations and reads captures without a window.
What is printed with
.B \-\-json
is the same in every language.
.SH COMMANDS
{commands}
.SH IMPORT OPTIONS
These say how a capture is read.
{imports}
.SH EXIT STATUS
.TP
.B 0
Done.
.TP
.B 1
The work was done but fell short, as when a check fails or a sector is bad.
.TP
.B 2
The input or the command could not be used. Standard error says why.
.SH SEE ALSO
.BR platterscope (1)
"""


def help_rows(program: str, *arguments: str) -> list[tuple[str, str]]:
    """The lines of a help text that have two columns."""
    environment = os.environ | {"LC_ALL": "C", "ASAN_OPTIONS": "detect_leaks=0"}
    text = subprocess.check_output([program, *arguments], env=environment, encoding="utf-8")
    return re.findall(r"^ *(--\S+|[a-z].*?(?=  )) +(\S.*)$", text, re.MULTILINE)


def roff(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-")
    return r"\&" + re.sub(r"[^ -~]", lambda match: rf"\[u{ord(match[0]):04X}]", text)


def list_options(options: list[tuple[str, str]]) -> list[str]:
    return [f".TP\n.B {roff(flag)}\n{roff(meaning)}" for flag, meaning in options]


def main(program: str) -> None:
    commands, imports = [], []
    for usage, summary in help_rows(program, "--help"):
        name = usage.split()[0]
        options = help_rows(program, name, "--help")
        commands += [f".SS {roff(usage)}", roff(summary) + "."]
        if any(flag == "--help-import" for flag, _ in options):
            commands.append("It takes the import options too.")
            imports = imports or help_rows(program, name, "--help-import")
        commands += list_options([option for option in options if not option[0].startswith("--help")])
    print(PAGE.format(commands="\n".join(commands), imports="\n".join(list_options(imports))), end="")


if __name__ == "__main__":
    main(sys.argv[1])
