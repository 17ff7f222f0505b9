-- A run store as format 1 writes it. It never changes: every later version must still read it.
PRAGMA application_id = 1195789399;
PRAGMA user_version = 1;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE runs (
  id INTEGER PRIMARY KEY, fingerprint TEXT NOT NULL UNIQUE, name TEXT NOT NULL, type TEXT NOT NULL,
  status TEXT NOT NULL, started TEXT NOT NULL, program TEXT NOT NULL, project_path TEXT NOT NULL,
  project TEXT NOT NULL, study TEXT NOT NULL, planned_cases INTEGER NOT NULL, findings TEXT NOT NULL);
INSERT INTO runs VALUES(1,'375008ddb0b46fcc','','sweep','done','2026-12-21T16:10:18Z','0.1.0','/plant/tee.json',replace('{"format": 1,\n  "units": {"water": {"type": "feed", "temperature": "25 degC", "liquor": {"flow": "100 t/h"}},\n            "tee": {"type": "splitter", "split": {"side": 0.25, "main": "rest"}}},\n  "streams": {"in": {"from": "water", "to": "tee"}, "side": {"from": "tee.side"}, "main": {"from": "tee.main"}}}\n','\n',char(10)),'{"type": "sweep", "vary": [{"tag": "tee.split.side", "from": -0.25, "to": 1.25, "count": 3}], "get": ["side.mass"]}',3,'{"verdict": "1 of 3 cases solved.", "settings": {}, "warnings": [], "tables": []}');
INSERT INTO runs VALUES(2,'472094d5b38691de','','tune','done','2026-12-21T16:10:18Z','0.1.0','/plant/tee.json',replace('{"format": 1,\n  "units": {"water": {"type": "feed", "temperature": "25 degC", "liquor": {"flow": "100 t/h"}},\n            "tee": {"type": "splitter", "split": {"side": 0.25, "main": "rest"}}},\n  "streams": {"in": {"from": "water", "to": "tee"}, "side": {"from": "tee.side"}, "main": {"from": "tee.main"}}}\n','\n',char(10)),'{"type": "tune", "adjust": [{"tag": "tee.split.side", "low": 0, "high": 1}], "targets": [{"tag": "side.mass", "value": 40}]}',0,'{"verdict": "The target is met with tee.split.side = 0.4.", "settings": {"tee.split.side": 0.4}, "warnings": [], "tables": [{"name": "Parameters", "columns": [{"title": "Parameter", "unit": ""}, {"title": "Unit", "unit": ""}, {"title": "Was", "unit": ""}, {"title": "Value", "unit": ""}, {"title": "Low bound", "unit": ""}, {"title": "High bound", "unit": ""}], "rows": [["tee.split.side", "", 0.25, 0.4, 0, 1]], "charts": []}, {"name": "Targets", "columns": [{"title": "Result", "unit": ""}, {"title": "Unit", "unit": ""}, {"title": "Target", "unit": ""}, {"title": "Reached", "unit": ""}], "rows": [["side.mass", "t/h", 40, 39.999999999998124]], "charts": []}]}');
CREATE TABLE tags (
  run INTEGER NOT NULL REFERENCES runs, position INTEGER NOT NULL, role TEXT NOT NULL, tag TEXT NOT NULL,
  unit TEXT NOT NULL, PRIMARY KEY (run, position)) WITHOUT ROWID;
INSERT INTO tags VALUES(1,1,'input','tee.split.side','');
INSERT INTO tags VALUES(1,2,'output','side.mass','t/h');
INSERT INTO tags VALUES(2,1,'input','tee.split.side','');
INSERT INTO tags VALUES(2,2,'output','side.mass','t/h');
CREATE TABLE axes (
  run INTEGER NOT NULL REFERENCES runs, position INTEGER NOT NULL, start REAL NOT NULL, stop REAL NOT NULL,
  count INTEGER NOT NULL CHECK (count > 0), logarithmic INTEGER NOT NULL, PRIMARY KEY (run, position)) WITHOUT ROWID;
INSERT INTO axes VALUES(1,1,-0.25,1.25,3,0);
CREATE TABLE cases (
  run INTEGER NOT NULL REFERENCES runs, number INTEGER NOT NULL, status TEXT NOT NULL, warnings TEXT NOT NULL,
  PRIMARY KEY (run, number)) WITHOUT ROWID;
INSERT INTO cases VALUES(1,1,'bad input: tee.split.side: -0.25 is out of range: it must be from 0 to 1','');
INSERT INTO cases VALUES(1,2,'solved','');
INSERT INTO cases VALUES(1,3,'bad input: tee.split.side: 1.25 is out of range: it must be from 0 to 1; for per cent, write "1.25 %"','');
INSERT INTO cases VALUES(2,1,'solved','');
INSERT INTO cases VALUES(2,2,'solved','');
INSERT INTO cases VALUES(2,3,'solved','');
INSERT INTO cases VALUES(2,4,'solved','');
INSERT INTO cases VALUES(2,5,'solved','');
INSERT INTO cases VALUES(2,6,'solved','');
INSERT INTO cases VALUES(2,7,'solved','');
CREATE TABLE cells (
  run INTEGER NOT NULL REFERENCES runs, number INTEGER NOT NULL, position INTEGER NOT NULL, value NOT NULL,
  PRIMARY KEY (run, number, position)) WITHOUT ROWID;
INSERT INTO cells VALUES(1,1,1,-0.25);
INSERT INTO cells VALUES(1,2,1,0.5);
INSERT INTO cells VALUES(1,2,2,50.0);
INSERT INTO cells VALUES(1,3,1,1.25);
INSERT INTO cells VALUES(2,1,1,0.25);
INSERT INTO cells VALUES(2,1,2,25.0);
INSERT INTO cells VALUES(2,2,1,0.25000790569415043407);
INSERT INTO cells VALUES(2,2,2,25.000790569415045183);
INSERT INTO cells VALUES(2,3,1,0.39985014984981315233);
INSERT INTO cells VALUES(2,3,2,39.985014984981312124);
INSERT INTO cells VALUES(2,4,1,0.39986279422177600784);
INSERT INTO cells VALUES(2,4,2,39.986279422177602783);
INSERT INTO cells VALUES(2,5,1,0.39999999250786649751);
INSERT INTO cells VALUES(2,5,2,39.999999250786650861);
INSERT INTO cells VALUES(2,6,1,0.40001264161827027043);
INSERT INTO cells VALUES(2,6,2,40.001264161827023713);
INSERT INTO cells VALUES(2,7,1,0.39999999999998125943);
INSERT INTO cells VALUES(2,7,2,39.999999999998124167);
CREATE TABLE files (run INTEGER NOT NULL REFERENCES runs, tag TEXT NOT NULL, name TEXT NOT NULL, bytes BLOB NOT NULL);
CREATE VIEW results AS
  SELECT run, number, status, role, tag, value, unit FROM cases JOIN cells USING (run, number) JOIN tags USING (run, position);
COMMIT;
