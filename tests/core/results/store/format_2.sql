-- A run store as format 2 writes it, with one run in time. It never changes: every later version must still read it.
PRAGMA application_id = 1195789399;
PRAGMA user_version = 2;
BEGIN TRANSACTION;
CREATE TABLE axes (
  run INTEGER NOT NULL REFERENCES runs, position INTEGER NOT NULL, start REAL NOT NULL, stop REAL NOT NULL,
  count INTEGER NOT NULL CHECK (count > 0), logarithmic INTEGER NOT NULL, PRIMARY KEY (run, position)) WITHOUT ROWID;
CREATE TABLE cases (
  run INTEGER NOT NULL REFERENCES runs, number INTEGER NOT NULL, status TEXT NOT NULL, warnings TEXT NOT NULL,
  PRIMARY KEY (run, number)) WITHOUT ROWID;
INSERT INTO "cases" VALUES(1,1,'solved','');
INSERT INTO "cases" VALUES(1,2,'solved','');
INSERT INTO "cases" VALUES(1,3,'solved','');
CREATE TABLE cells (
  run INTEGER NOT NULL REFERENCES runs, number INTEGER NOT NULL, position INTEGER NOT NULL, value NOT NULL,
  PRIMARY KEY (run, number, position)) WITHOUT ROWID;
INSERT INTO "cells" VALUES(1,1,1,0.0);
INSERT INTO "cells" VALUES(1,1,2,30.0);
INSERT INTO "cells" VALUES(1,2,1,1.0);
INSERT INTO "cells" VALUES(1,2,2,30.0);
INSERT INTO "cells" VALUES(1,3,1,2.0);
INSERT INTO "cells" VALUES(1,3,2,3.03936124530372353547e+01);
CREATE TABLE files (run INTEGER NOT NULL REFERENCES runs, tag TEXT NOT NULL, name TEXT NOT NULL, bytes BLOB NOT NULL);
INSERT INTO "files" VALUES(1,'','steps.csv',X'74696D652C77617465722E74656D70657261747572650A312C33310A');
CREATE TABLE runs (
  id INTEGER PRIMARY KEY, fingerprint TEXT NOT NULL UNIQUE, name TEXT NOT NULL, type TEXT NOT NULL,
  status TEXT NOT NULL, started TEXT NOT NULL, program TEXT NOT NULL, project_path TEXT NOT NULL,
  project TEXT NOT NULL, study TEXT NOT NULL, planned_cases INTEGER NOT NULL, findings TEXT NOT NULL);
INSERT INTO "runs" VALUES(1,'2cb6f97f040ddfed','','simulate','done','2026-12-24T17:59:29Z','0.2.0','/plants/plant.json','{"format": 1, "size_grid": {"refine": 1}, "units": {"water": {"type": "feed", "temperature": 30, "liquor": {"flow": 50}}, "tank": {"type": "mixer", "volume": 100}}, "streams": {"in": {"from": "water", "to": "tank"}, "out": {"from": "tank"}}}
','{"type": "simulate", "for": 2, "every": 1, "schedule": "steps.csv", "get": ["out.temperature"]}',3,'{"verdict": "The run reached its end, at 2 h.", "settings": {}, "warnings": [], "tables": [{"name": "Changes", "columns": [{"title": "time", "unit": "h"}, {"title": "Tag", "unit": ""}, {"title": "Value", "unit": ""}], "rows": [[1, "water.temperature", 31]], "charts": []}]}');
CREATE TABLE tags (
  run INTEGER NOT NULL REFERENCES runs, position INTEGER NOT NULL, role TEXT NOT NULL, tag TEXT NOT NULL,
  unit TEXT NOT NULL, PRIMARY KEY (run, position)) WITHOUT ROWID;
INSERT INTO "tags" VALUES(1,1,'input','time','h');
INSERT INTO "tags" VALUES(1,2,'output','out.temperature','°C');
CREATE VIEW results AS
  SELECT run, number, status, role, tag, value, unit FROM cases JOIN cells USING (run, number) JOIN tags USING (run, position);
COMMIT;
