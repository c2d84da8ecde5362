/* Brings an older database to today's schema. */
#pragma once

#include "database.h"

/* In one transaction, so a failure leaves the database as it was. */
bool migrate(sqlite3 *database, struct error *error);
