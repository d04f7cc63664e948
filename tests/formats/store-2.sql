-- A store of schema version 2, which every later lcdbench must read. Never edit it.
PRAGMA application_id = 1279476802;
PRAGMA user_version = 2;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE lots (
  name TEXT NOT NULL UNIQUE COLLATE NOCASE, module TEXT NOT NULL COLLATE NOCASE,
  supplier TEXT NOT NULL COLLATE NOCASE, size INTEGER NOT NULL CHECK (size > 0),
  simulated INTEGER NOT NULL, note TEXT, resubmits TEXT, opened TEXT NOT NULL,
  scheme TEXT NOT NULL, sample INTEGER NOT NULL CHECK (sample BETWEEN 1 AND size),
  accept INTEGER NOT NULL, level TEXT, aql TEXT, tightened INTEGER NOT NULL,
  resumed INTEGER NOT NULL, closed TEXT, decision TEXT, disposition TEXT,
  closing_note TEXT);
INSERT INTO lots VALUES('L-2','bthq21603','Acme',50,1,NULL,NULL,'2026-12-20T05:52:59.329Z','MIL-STD-105E',13,0,'II','1.0',0,0,NULL,NULL,NULL,NULL);
CREATE TABLE serials (
  lot TEXT NOT NULL COLLATE NOCASE, serial TEXT NOT NULL COLLATE NOCASE,
  PRIMARY KEY (lot, serial)) WITHOUT ROWID;
CREATE TABLE attempts (
  id INTEGER PRIMARY KEY, run_id TEXT NOT NULL UNIQUE, lot TEXT COLLATE NOCASE,
  serial TEXT COLLATE NOCASE, module TEXT NOT NULL COLLATE NOCASE,
  simulated INTEGER NOT NULL, verdict TEXT NOT NULL, started TEXT, plan TEXT, rig TEXT,
  host TEXT, operator TEXT, cause TEXT, cause_key TEXT, cause_pins TEXT, folder TEXT,
  datasheet_rows INTEGER NOT NULL, proven_rows INTEGER NOT NULL, late INTEGER NOT NULL);
INSERT INTO attempts VALUES(1,'a8d54713-a96d-43ee-a4ba-aa1e9187fb3b','L-2','001','bthq21603',1,'pass','2026-12-20T05:52:59.451Z','line','ft2232h','line1','op-17',NULL,NULL,NULL,'/srv/runs/20261220T055259Z-bthq21603-001',61,6,0);
INSERT INTO attempts VALUES(2,'4920631e-9e8f-43a0-bcd5-442ae95e260b','L-2','002','bthq21603',1,'pass','2026-12-20T05:52:59.626Z','line','ft2232h','line1','op-17',NULL,NULL,NULL,'/srv/runs/20261220T055259Z-bthq21603-002',61,6,0);
INSERT INTO attempts VALUES(3,'20a8d824-1677-4414-85d7-5d54262ded1c','L-2','003','bthq21603',1,'error','2026-12-20T05:52:59.790Z','line','ft2232h','line1','op-17','nothing makes contact on bus 8bit: the socket is empty, the module is not seated, or VDD or VSS is open',NULL,NULL,'/srv/runs/20261220T055259Z-bthq21603-003',61,0,0);
INSERT INTO attempts VALUES(4,'73f9ad4a-1838-4499-949a-8e072a9ec437','L-2','002','bthq21603',1,'fail','2026-12-20T05:52:59.920Z',NULL,NULL,'line1','qa-3','minor defect, by hand: Scuffed bezel','minor defect',NULL,NULL,0,0,0);
CREATE TABLE checks (
  id INTEGER PRIMARY KEY, module TEXT NOT NULL COLLATE NOCASE, key TEXT NOT NULL,
  name TEXT, unit TEXT, min REAL, max REAL);
INSERT INTO checks VALUES(1,'bthq21603','backlight.low-current','Forward voltage below 1 mA','V',1.6999999999999999555,NULL);
INSERT INTO checks VALUES(2,'bthq21603','backlight.Vf','Forward voltage','V',3.1000000000000000888,3.7000000000000001776);
INSERT INTO checks VALUES(3,'bthq21603','backlight.Ir','Reverse current','uA',NULL,15.0);
INSERT INTO checks VALUES(4,'bthq21603','supply.I0.character','LCD current showing text','mA',NULL,0.29999999999999998889);
INSERT INTO checks VALUES(5,'bthq21603','supply.IDD.character','Supply current showing text','mA',NULL,1.5);
INSERT INTO checks VALUES(6,'bthq21603','supply.I0.checkerboard','LCD current showing a checkerboard','mA',NULL,0.29999999999999998889);
INSERT INTO checks VALUES(7,'bthq21603','supply.IDD.checkerboard','Supply current showing a checkerboard','mA',NULL,1.6999999999999999555);
CREATE TABLE results (
  attempt INTEGER NOT NULL REFERENCES attempts, check_id INTEGER NOT NULL REFERENCES checks,
  status TEXT NOT NULL, value REAL, uncertainty REAL, pins TEXT, reason TEXT,
  PRIMARY KEY (attempt, check_id)) WITHOUT ROWID;
INSERT INTO results VALUES(1,1,'pass',2.6579709999999998615,0.0087690000000000007523,NULL,NULL);
INSERT INTO results VALUES(1,2,'pass',3.4000379999999998936,0.016317999999999999172,NULL,NULL);
INSERT INTO results VALUES(1,3,'pass',1.4962500000000000799,1.8493059999999998943,NULL,NULL);
INSERT INTO results VALUES(1,4,'pass',0.1999990000000000101,0.0085430000000000002463,NULL,NULL);
INSERT INTO results VALUES(1,5,'pass',1.0997220000000000883,0.02311699999999999866,NULL,NULL);
INSERT INTO results VALUES(1,6,'pass',0.1999990000000000101,0.0085430000000000002463,NULL,NULL);
INSERT INTO results VALUES(1,7,'pass',1.1997219999999999551,0.023671000000000001067,NULL,NULL);
INSERT INTO results VALUES(2,1,'pass',2.6579709999999998615,0.0087690000000000007523,NULL,NULL);
INSERT INTO results VALUES(2,2,'pass',3.4000379999999998936,0.016317999999999999172,NULL,NULL);
INSERT INTO results VALUES(2,3,'pass',1.4962500000000000799,1.8493059999999998943,NULL,NULL);
INSERT INTO results VALUES(2,4,'pass',0.1999990000000000101,0.0085430000000000002463,NULL,NULL);
INSERT INTO results VALUES(2,5,'pass',1.0997220000000000883,0.02311699999999999866,NULL,NULL);
INSERT INTO results VALUES(2,6,'pass',0.1999990000000000101,0.0085430000000000002463,NULL,NULL);
INSERT INTO results VALUES(2,7,'pass',1.1997219999999999551,0.023671000000000001067,NULL,NULL);
CREATE TABLE texts (id INTEGER PRIMARY KEY, text TEXT NOT NULL);
INSERT INTO texts VALUES(122991296529774724,'38cdcf8ba9ad368fcf2c99a272ead5132eacba2b54b5c4152999c376460c9282');
INSERT INTO texts VALUES(458307356082158678,'contact (quick), memory (quick), backlight (quick), supply (quick) on the first bus');
INSERT INTO texts VALUES(554062386786340252,replace('supply.VDD	4.75	5.25	V\nsupply.VLCD	3.8	4.6	V\nsupply.IDD.character		1.5	mA\nsupply.IDD.checkerboard		1.7	mA\nsupply.I0.character		0.3	mA\nsupply.I0.checkerboard		0.3	mA\nsupply.VIH1	2.2	5	V\nsupply.VIL1	-0.3	0.8	V\nsupply.VIH2	4	5	V\nsupply.VIL2	0	1	V\nabsolute.VDD	-0.3	7	V\nabsolute.VLCD	-0.3	13.5	V\nabsolute.Vin	-0.3	5.3	V\nabsolute.Topr	0	50	C\nabsolute.Tstg	-10	60	C\nabsolute.RH		95	%\ntiming.8bit.tCYCE.write	500		ns\ntiming.4bit.tCYCE.write	500		ns\ntiming.8bit.tWHE.write	300		ns\ntiming.4bit.tWHE.write	300		ns\ntiming.8bit.tRE.write		25	ns\ntiming.4bit.tRE.write		25	ns\ntiming.8bit.tFE.write		25	ns\ntiming.4bit.tFE.write		25	ns\ntiming.8bit.tAS.write	60		ns\ntiming.4bit.tAS.write	100		ns\ntiming.8bit.tAH.write	10		ns\ntiming.4bit.tAH.write	10		ns\ntiming.8bit.tDS	100		ns\ntiming.4bit.tDS	100		ns\ntiming.8bit.tDHR.write	10		ns\ntiming.4bit.tDHR.write	10		ns\ntiming.8bit.tCYCE.read	500		ns\ntiming.4bit.tCYCE.read	500		ns\ntiming.8bit.tWHE.read	300		ns\ntiming.4bit.tWHE.read	300		ns\ntiming.8bit.tRE.read		25	ns\ntiming.4bit.tRE.read		25	ns\ntiming.8bit.tFE.read		25	ns\ntiming.4bit.tFE.read		25	ns\ntiming.8bit.tAS.read	60		ns\ntiming.4bit.tAS.read	100		ns\ntiming.8bit.tAH.read	10		ns\ntiming.4bit.tAH.read	10		ns\ntiming.8bit.tRD		190	ns\ntiming.4bit.tRD		190	ns\ntiming.8bit.tDHR.read	20		ns\ntiming.4bit.tDHR.read	20		ns\nbacklight.Vf	3.1	3.7	V\nbacklight.Ir		15	uA\nbacklight.Lv	100		cd/m2\nbacklight.x	0.27	0.33	\nbacklight.y	0.23	0.365	\nbacklight.Ifm		30	mA\nbacklight.Ifp		60	mA\nbacklight.Vr		5	V\nbacklight.Pd		75	mW\nbacklight.Topr	-30	70	C\nbacklight.Tstg	-40	80	C\n','\n',char(10)));
INSERT INTO texts VALUES(674770835745337392,replace('contact.8bit.DB0\ncontact.8bit.DB1\ncontact.8bit.DB2\ncontact.8bit.DB3\ncontact.8bit.DB4\ncontact.8bit.DB5\ncontact.8bit.DB6\ncontact.8bit.DB7\ncontact.8bit.RS\ncontact.8bit.RW\ncontact.8bit.E\ncontact.8bit.VDD\ncontact.8bit.VSS\nmemory.8bit.chip0.ram\nmemory.8bit.chip0.cgram\nbacklight.conducts\nbacklight.low-current\nbacklight.Vf\nbacklight.Ir\nsupply.I0.character\nsupply.IDD.character\nsupply.lcd-load\nsupply.I0.checkerboard\nsupply.IDD.checkerboard\nseen.logic\nseen.memory\nseen.supply\nseen.backlight\n','\n',char(10)));
INSERT INTO texts VALUES(770783518448081967,replace('backlight.Vf	3.1	3.7	V\nbacklight.Ir		15	uA\nsupply.VLCD	3.8	4.6	V\nsupply.I0.character		0.3	mA\nsupply.IDD.character		1.5	mA\nsupply.I0.checkerboard		0.3	mA\nsupply.IDD.checkerboard		1.7	mA\nsupply.VDD	4.75	5.25	V\nsupply.VIH1	2.2	5	V\nsupply.VIL1	-0.3	0.8	V\nsupply.VIH2	4	5	V\nsupply.VIL2	0	1	V\nabsolute.VDD	-0.3	7	V\nabsolute.VLCD	-0.3	13.5	V\nabsolute.Vin	-0.3	5.3	V\nabsolute.Topr	0	50	C\nabsolute.Tstg	-10	60	C\nabsolute.RH		95	%\ntiming.8bit.tCYCE.write	500		ns\ntiming.4bit.tCYCE.write	500		ns\ntiming.8bit.tWHE.write	300		ns\ntiming.4bit.tWHE.write	300		ns\ntiming.8bit.tRE.write		25	ns\ntiming.4bit.tRE.write		25	ns\ntiming.8bit.tFE.write		25	ns\ntiming.4bit.tFE.write		25	ns\ntiming.8bit.tAS.write	60		ns\ntiming.4bit.tAS.write	100		ns\ntiming.8bit.tAH.write	10		ns\ntiming.4bit.tAH.write	10		ns\ntiming.8bit.tDS	100		ns\ntiming.4bit.tDS	100		ns\ntiming.8bit.tDHR.write	10		ns\ntiming.4bit.tDHR.write	10		ns\ntiming.8bit.tCYCE.read	500		ns\ntiming.4bit.tCYCE.read	500		ns\ntiming.8bit.tWHE.read	300		ns\ntiming.4bit.tWHE.read	300		ns\ntiming.8bit.tRE.read		25	ns\ntiming.4bit.tRE.read		25	ns\ntiming.8bit.tFE.read		25	ns\ntiming.4bit.tFE.read		25	ns\ntiming.8bit.tAS.read	60		ns\ntiming.4bit.tAS.read	100		ns\ntiming.8bit.tAH.read	10		ns\ntiming.4bit.tAH.read	10		ns\ntiming.8bit.tRD		190	ns\ntiming.4bit.tRD		190	ns\ntiming.8bit.tDHR.read	20		ns\ntiming.4bit.tDHR.read	20		ns\nbacklight.Lv	100		cd/m2\nbacklight.x	0.27	0.33	\nbacklight.y	0.23	0.365	\nbacklight.Ifm		30	mA\nbacklight.Ifp		60	mA\nbacklight.Vr		5	V\nbacklight.Pd		75	mW\nbacklight.Topr	-30	70	C\nbacklight.Tstg	-40	80	C\n','\n',char(10)));
INSERT INTO texts VALUES(1150702939403952855,'66c66995e64d34ef3d28daaf93f88cafede7becf2f22d6b622ad56a069df4aa5');
CREATE TABLE terms (
  lot TEXT NOT NULL PRIMARY KEY COLLATE NOCASE, purchase_order TEXT, serial_pattern TEXT,
  profile_path TEXT, profile_sha256 TEXT, limits TEXT, plan TEXT, plan_path TEXT,
  plan_sha256 TEXT, steps TEXT, bus TEXT, buses TEXT, variant TEXT, required TEXT NOT NULL,
  minor_accept INTEGER, minor_aql TEXT);
INSERT INTO terms VALUES('L-2','PO-77','[0-9]{3}','/usr/share/lcdbench/fixtures/modules/bthq21603.yaml','66c66995e64d34ef3d28daaf93f88cafede7becf2f22d6b622ad56a069df4aa5',replace('supply.VDD	4.75	5.25	V\nsupply.VLCD	3.8	4.6	V\nsupply.IDD.character		1.5	mA\nsupply.IDD.checkerboard		1.7	mA\nsupply.I0.character		0.3	mA\nsupply.I0.checkerboard		0.3	mA\ntiming.8bit.tCYCE.write	500		ns\ntiming.4bit.tCYCE.write	500		ns\ntiming.8bit.tWHE.write	300		ns\ntiming.4bit.tWHE.write	300		ns\ntiming.8bit.tRE.write		25	ns\ntiming.4bit.tRE.write		25	ns\ntiming.8bit.tFE.write		25	ns\ntiming.4bit.tFE.write		25	ns\ntiming.8bit.tAS.write	60		ns\ntiming.4bit.tAS.write	100		ns\ntiming.8bit.tAH.write	10		ns\ntiming.4bit.tAH.write	10		ns\ntiming.8bit.tDS	100		ns\ntiming.4bit.tDS	100		ns\ntiming.8bit.tDHR.write	10		ns\ntiming.4bit.tDHR.write	10		ns\ntiming.8bit.tCYCE.read	500		ns\ntiming.4bit.tCYCE.read	500		ns\ntiming.8bit.tWHE.read	300		ns\ntiming.4bit.tWHE.read	300		ns\ntiming.8bit.tRE.read		25	ns\ntiming.4bit.tRE.read		25	ns\ntiming.8bit.tFE.read		25	ns\ntiming.4bit.tFE.read		25	ns\ntiming.8bit.tAS.read	60		ns\ntiming.4bit.tAS.read	100		ns\ntiming.8bit.tAH.read	10		ns\ntiming.4bit.tAH.read	10		ns\ntiming.8bit.tRD		190	ns\ntiming.4bit.tRD		190	ns\ntiming.8bit.tDHR.read	20		ns\ntiming.4bit.tDHR.read	20		ns\nbacklight.Vf	3.1	3.7	V\nbacklight.Ir		15	uA\nbacklight.Lv	100		cd/m2\n','\n',char(10)),'line','/usr/share/lcdbench/fixtures/plans/line.yaml','38cdcf8ba9ad368fcf2c99a272ead5132eacba2b54b5c4152999c376460c9282','contact (quick), memory (quick), backlight (quick), supply (quick) on the first bus',NULL,'8bit',NULL,'supply',1,'4.0');
CREATE TABLE details (
  attempt INTEGER PRIMARY KEY REFERENCES attempts, kind TEXT NOT NULL, buses TEXT,
  variant TEXT, calibrated TEXT, seen INTEGER NOT NULL, unseen INTEGER NOT NULL,
  skimmed INTEGER NOT NULL, doubts TEXT, profile_sha256 INTEGER REFERENCES texts,
  limits INTEGER REFERENCES texts, plan_sha256 INTEGER REFERENCES texts,
  steps INTEGER REFERENCES texts, passed INTEGER REFERENCES texts,
  warnings INTEGER REFERENCES texts);
INSERT INTO details VALUES(1,'run','8bit',NULL,NULL,15,48,0,NULL,1150702939403952855,770783518448081967,122991296529774724,458307356082158678,674770835745337392,NULL);
INSERT INTO details VALUES(2,'run','8bit',NULL,NULL,15,48,0,NULL,1150702939403952855,770783518448081967,122991296529774724,458307356082158678,674770835745337392,NULL);
INSERT INTO details VALUES(3,'run','8bit',NULL,NULL,0,63,0,NULL,1150702939403952855,554062386786340252,122991296529774724,458307356082158678,NULL,NULL);
INSERT INTO details VALUES(4,'minor defect',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
CREATE TABLE trail (
  id INTEGER PRIMARY KEY, uuid TEXT NOT NULL UNIQUE, lot TEXT NOT NULL COLLATE NOCASE,
  time TEXT NOT NULL, action TEXT NOT NULL, name TEXT NOT NULL, detail TEXT, note TEXT);
INSERT INTO trail VALUES(1,'a1fa4f34-599f-45d3-8f33-711f57709eee','L-2','2026-12-20T05:52:59.329Z','opened','qa-3',NULL,NULL);
INSERT INTO trail VALUES(2,'a8047598-c60a-4b38-9539-7b21b6068e14','L-2','2026-12-20T05:52:59.920Z','defect','qa-3','002: minor defect','Scuffed bezel');
CREATE INDEX attempts_by_lot ON attempts (lot);
CREATE INDEX attempts_by_serial ON attempts (serial);
CREATE INDEX checks_by_key ON checks (key);
CREATE INDEX trail_by_lot ON trail (lot);
COMMIT;
