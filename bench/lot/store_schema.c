/* The store's tables, as the steps that lead from an empty file to today's version. */
#include "bench/lot/sql.h"

static const char version_1[] =
    "CREATE TABLE lots (\n"
    "  name TEXT NOT NULL UNIQUE COLLATE NOCASE, module TEXT NOT NULL COLLATE NOCASE,\n"
    "  supplier TEXT NOT NULL COLLATE NOCASE, size INTEGER NOT NULL CHECK (size > 0),\n"
    "  simulated INTEGER NOT NULL, note TEXT, resubmits TEXT, opened TEXT NOT NULL,\n"
    "  scheme TEXT NOT NULL, sample INTEGER NOT NULL CHECK (sample BETWEEN 1 AND size),\n"
    "  accept INTEGER NOT NULL, level TEXT, aql TEXT, tightened INTEGER NOT NULL,\n"
    "  resumed INTEGER NOT NULL, closed TEXT, decision TEXT, disposition TEXT,\n"
    "  closing_note TEXT);\n"
    "CREATE TABLE serials (\n"
    "  lot TEXT NOT NULL COLLATE NOCASE, serial TEXT NOT NULL COLLATE NOCASE,\n"
    "  PRIMARY KEY (lot, serial)) WITHOUT ROWID;\n"
    "CREATE TABLE attempts (\n"
    "  id INTEGER PRIMARY KEY, run_id TEXT NOT NULL UNIQUE, lot TEXT COLLATE NOCASE,\n"
    "  serial TEXT COLLATE NOCASE, module TEXT NOT NULL COLLATE NOCASE,\n"
    "  simulated INTEGER NOT NULL, verdict TEXT NOT NULL, started TEXT, plan TEXT, rig TEXT,\n"
    "  host TEXT, operator TEXT, cause TEXT, cause_key TEXT, cause_pins TEXT, folder TEXT,\n"
    "  datasheet_rows INTEGER NOT NULL, proven_rows INTEGER NOT NULL, late INTEGER NOT NULL);\n"
    "CREATE INDEX attempts_by_lot ON attempts (lot);\n"
    "CREATE INDEX attempts_by_serial ON attempts (serial);\n"
    "CREATE TABLE checks (\n"
    "  id INTEGER PRIMARY KEY, module TEXT NOT NULL COLLATE NOCASE, key TEXT NOT NULL,\n"
    "  name TEXT, unit TEXT, min REAL, max REAL);\n"
    "CREATE INDEX checks_by_key ON checks (key);\n"
    "CREATE TABLE results (\n"
    "  attempt INTEGER NOT NULL REFERENCES attempts, check_id INTEGER NOT NULL REFERENCES checks,\n"
    "  status TEXT NOT NULL, value REAL, uncertainty REAL, pins TEXT, reason TEXT,\n"
    "  PRIMARY KEY (attempt, check_id)) WITHOUT ROWID;\n"
    "PRAGMA application_id = " G_STRINGIFY(STORE_APPLICATION_ID) ";\n";

/* Only tables are added, so an upgrade rewrites no row and takes no time, whatever the size. */
static const char version_2[] =
    "CREATE TABLE texts (id INTEGER PRIMARY KEY, text TEXT NOT NULL);\n"
    "CREATE TABLE terms (\n"
    "  lot TEXT NOT NULL PRIMARY KEY COLLATE NOCASE, purchase_order TEXT, serial_pattern TEXT,\n"
    "  profile_path TEXT, profile_sha256 TEXT, limits TEXT, plan TEXT, plan_path TEXT,\n"
    "  plan_sha256 TEXT, steps TEXT, bus TEXT, buses TEXT, variant TEXT, required TEXT NOT NULL,\n"
    "  minor_accept INTEGER, minor_aql TEXT);\n"
    "CREATE TABLE details (\n"
    "  attempt INTEGER PRIMARY KEY REFERENCES attempts, kind TEXT NOT NULL, buses TEXT,\n"
    "  variant TEXT, calibrated TEXT, seen INTEGER NOT NULL, unseen INTEGER NOT NULL,\n"
    "  skimmed INTEGER NOT NULL, doubts TEXT, profile_sha256 INTEGER REFERENCES texts,\n"
    "  limits INTEGER REFERENCES texts, plan_sha256 INTEGER REFERENCES texts,\n"
    "  steps INTEGER REFERENCES texts, passed INTEGER REFERENCES texts,\n"
    "  warnings INTEGER REFERENCES texts);\n"
    "CREATE TABLE trail (\n"
    "  id INTEGER PRIMARY KEY, uuid TEXT NOT NULL UNIQUE, lot TEXT NOT NULL COLLATE NOCASE,\n"
    "  time TEXT NOT NULL, action TEXT NOT NULL, name TEXT NOT NULL, detail TEXT, note TEXT);\n"
    "CREATE INDEX trail_by_lot ON trail (lot);\n";

void sql_upgrade(struct store *store, int from_version)
{
    static const char *const steps[STORE_VERSION] = {version_1, version_2};

    for (int step = from_version; step < STORE_VERSION; step++)
        sql_script(store, steps[step]);
    sql_script(store, "PRAGMA user_version = " G_STRINGIFY(STORE_VERSION));
}
