-- A made-up store of schema version 1, which every later lcdbench must read. Never edit it.
PRAGMA application_id = 1279476802;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE attempts (
  id INTEGER PRIMARY KEY, run_id TEXT NOT NULL UNIQUE, lot TEXT COLLATE NOCASE,
  serial TEXT COLLATE NOCASE, module TEXT NOT NULL COLLATE NOCASE,
  simulated INTEGER NOT NULL, verdict TEXT NOT NULL, started TEXT, plan TEXT, rig TEXT,
  host TEXT, operator TEXT, cause TEXT, cause_key TEXT, cause_pins TEXT, folder TEXT,
  datasheet_rows INTEGER NOT NULL, proven_rows INTEGER NOT NULL, late INTEGER NOT NULL);
INSERT INTO "attempts" VALUES(1,'run-1','L-1','001','bthq21603',0,'pass','2026-01-05T09:00:00.000Z','line','ft2232h','line1',NULL,NULL,NULL,NULL,'/srv/runs/1',1,1,0);
INSERT INTO "attempts" VALUES(2,'run-2','L-1','002','bthq21603',0,'error','2026-01-05T09:01:00.000Z','line','ft2232h','line1',NULL,'nothing was observed that could prove a pass',NULL,NULL,'/srv/runs/2',0,0,0);
INSERT INTO "attempts" VALUES(3,'run-3','L-1','002','bthq21603',0,'fail','2026-01-05T09:02:00.000Z','line','ft2232h','line1',NULL,'Forward voltage: measured 4.500 ± 0.010 V; datasheet 3.8 to 4.4 V','backlight.Vf',NULL,'/srv/runs/3',1,0,0);
INSERT INTO "attempts" VALUES(4,'run-4','L-1','002','bthq21603',0,'pass','2026-01-05T09:03:00.000Z','line','ft2232h','line1',NULL,NULL,NULL,NULL,'/srv/runs/4',1,1,0);
CREATE TABLE checks (
  id INTEGER PRIMARY KEY, module TEXT NOT NULL COLLATE NOCASE, key TEXT NOT NULL,
  name TEXT, unit TEXT, min REAL, max REAL);
INSERT INTO "checks" VALUES(1,'bthq21603','backlight.Vf','Forward voltage','V',3.8,4.4);
CREATE TABLE lots (
  name TEXT NOT NULL UNIQUE COLLATE NOCASE, module TEXT NOT NULL COLLATE NOCASE,
  supplier TEXT NOT NULL COLLATE NOCASE, size INTEGER NOT NULL CHECK (size > 0),
  simulated INTEGER NOT NULL, note TEXT, resubmits TEXT, opened TEXT NOT NULL,
  scheme TEXT NOT NULL, sample INTEGER NOT NULL CHECK (sample BETWEEN 1 AND size),
  accept INTEGER NOT NULL, level TEXT, aql TEXT, tightened INTEGER NOT NULL,
  resumed INTEGER NOT NULL, closed TEXT, decision TEXT, disposition TEXT,
  closing_note TEXT);
INSERT INTO "lots" VALUES('L-1','bthq21603','Acme',3,0,NULL,NULL,'2026-01-05T08:55:00.000Z','MIL-STD-105E',2,0,'II','6.5',0,0,'2026-01-05T09:10:00.000Z','rejected','rejected',NULL);
CREATE TABLE results (
  attempt INTEGER NOT NULL REFERENCES attempts, check_id INTEGER NOT NULL REFERENCES checks,
  status TEXT NOT NULL, value REAL, uncertainty REAL, pins TEXT, reason TEXT,
  PRIMARY KEY (attempt, check_id)) WITHOUT ROWID;
INSERT INTO "results" VALUES(1,1,'pass',4.1,0.01,NULL,NULL);
INSERT INTO "results" VALUES(3,1,'fail',4.5,0.01,NULL,NULL);
INSERT INTO "results" VALUES(4,1,'pass',4.2,0.01,NULL,NULL);
CREATE TABLE serials (
  lot TEXT NOT NULL COLLATE NOCASE, serial TEXT NOT NULL COLLATE NOCASE,
  PRIMARY KEY (lot, serial)) WITHOUT ROWID;
INSERT INTO "serials" VALUES('L-1','001');
INSERT INTO "serials" VALUES('L-1','002');
INSERT INTO "serials" VALUES('L-1','003');
CREATE INDEX attempts_by_lot ON attempts (lot);
CREATE INDEX attempts_by_serial ON attempts (serial);
CREATE INDEX checks_by_key ON checks (key);
COMMIT;
