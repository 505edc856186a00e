/* Read first by clang-tidy alone. GLib writes five inline functions for each type with a cleanup, and checking the
 * thousands of those in system headers took most of the time. Their declarations serve as well. */
#define __GLIB_H_INSIDE__
#include <glib/gmacros.h>
#undef __GLIB_H_INSIDE__

#undef _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS
#define _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS(Type, Parent, cleanup) \
  typedef Type *_GLIB_AUTOPTR_TYPENAME (Type); \
  typedef GList *_GLIB_AUTOPTR_LIST_TYPENAME (Type); \
  typedef GSList *_GLIB_AUTOPTR_SLIST_TYPENAME (Type); \
  void _GLIB_AUTOPTR_FUNC_NAME (Type) (Type **); \
  void _GLIB_AUTOPTR_LIST_FUNC_NAME (Type) (GList **); \
  void _GLIB_AUTOPTR_SLIST_FUNC_NAME (Type) (GSList **);
