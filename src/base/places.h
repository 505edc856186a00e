/* Finds the few files that cannot be compiled in, from where the running program lies. */
#pragma once

/* A path within Meson's build folder, or NULL if the program does not run from one. */
char *places_in_build (const char *relative);

/* A path within the prefix that the program is installed in, or NULL if it is in no bin folder. */
char *places_in_prefix (const char *relative);
