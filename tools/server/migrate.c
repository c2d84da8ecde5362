#include "migrate.h"

#include "entry.h"
#include "result/result_json.h"

#include <stdio.h>

static bool take_number(void *context, sqlite3_stmt *row, struct error *error)
{
    (void)error;
    *(int *)context = sqlite3_column_int(row, 0);
    return true;
}

/* The row keeps its id, its time, its labels and its figures. */
static bool refresh_row(void *database, sqlite3_stmt *row, struct error *error)
{
    struct arena arena = {0};
    struct entry entry = {0};
    struct result result;
    const char *bytes = memory_check((void *)sqlite3_column_text(row, 2));
    cJSON *json = json_parse(bytes, (size_t)sqlite3_column_bytes(row, 2), error);
    /* Schema 1 took any value under this name, as a field that it did not know. */
    if (json && !cJSON_IsString(cJSON_GetObjectItemCaseSensitive(json, "label")))
        cJSON_DeleteItemFromObjectCaseSensitive(json, "label");
    bool ok = json && result_from_json(&arena, json, &result, error) &&
              entry_parse(&arena, memory_check((void *)sqlite3_column_text(row, 1)), &entry, error);
    cJSON_Delete(json);
    if (ok) {
        entry_refresh(&arena, &result, &entry);
        const struct binding bindings[] = {
            {":sequence", .number = sqlite3_column_int64(row, 0)},
            {":model", entry_model(&arena, &entry)},
            {":label", entry.label ? entry.label : ""},
            {":entry", entry_print(&arena, &entry)},
            {0},
        };
        const char *sql =
            "UPDATE results SET model = :model, label = :label, entry = :entry WHERE sequence = :sequence";
        ok = database_run(database, &(struct statement){sql, bindings}, error);
    }
    arena_free(&arena);
    return ok || FAIL_IN(error, "result %s", (const char *)sqlite3_column_text(row, 3));
}

/* Schema 1 has no label, no grades in an entry, and the driver's versions in a model. */
static bool migrate_from_1(sqlite3 *database, struct error *error)
{
    /* CROSS keeps the walk on the table that does not change. */
    static const char rows[] =
        "SELECT sequence, entry, bytes, id FROM bodies CROSS JOIN results USING (sequence)";
    static const char finish[] =
        "UPDATE results SET standing = 0 WHERE sequence NOT IN"
        " (SELECT max(sequence) FROM results GROUP BY model, driver, version, labels);"
        "PRAGMA user_version = 2";
    (void)fputs("rcpcheck-server: updating the database to schema 2, which reads each result once\n", stderr);
    return database_execute(database, "ALTER TABLE results ADD label TEXT NOT NULL DEFAULT ''", error) &&
           database_run(database, &(struct statement){rows, NULL, refresh_row, database}, error) &&
           database_execute(database, finish, error);
}

bool migrate(sqlite3 *database, struct error *error)
{
    int version = 0;
    const struct statement read_version = {"PRAGMA user_version", NULL, take_number, &version};
    if (!database_run(database, &read_version, error))
        return false;
    if (version == SCHEMA_VERSION)
        return true;
    bool ok = database_execute(database, "BEGIN IMMEDIATE", error) && migrate_from_1(database, error) &&
              database_execute(database, "COMMIT", error);
    if (!sqlite3_get_autocommit(database))
        (void)database_execute(database, "ROLLBACK", &(struct error){0});
    return ok;
}
