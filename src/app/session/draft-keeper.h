/* Keeps a session's unsaved work in a draft, and removes the draft when there is no such work. */
#pragma once

#include "app/session/session.h"

typedef struct DraftKeeper DraftKeeper;

/* The session must outlive it. */
DraftKeeper *draft_keeper_new (AppSession *session);
void draft_keeper_free (DraftKeeper *self);
