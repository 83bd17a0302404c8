PRAGMA application_id = 1397244504;
PRAGMA user_version = 1;
CREATE TABLE sources(id INTEGER PRIMARY KEY, path TEXT NOT NULL UNIQUE, size INTEGER, modified_ns INTEGER,
  changed_ns INTEGER, complete INTEGER, images INTEGER, failures INTEGER);
CREATE TABLE failures(source INTEGER, path TEXT, reason TEXT);
CREATE TABLE images(id INTEGER PRIMARY KEY, source INTEGER, path TEXT, format TEXT, filesystem TEXT, label TEXT,
  label_key TEXT, author TEXT, author_key TEXT, size INTEGER, sha256 BLOB, files_sha256 BLOB, damaged INTEGER,
  findings TEXT, details TEXT);
CREATE TABLE files(image INTEGER, number INTEGER, folder TEXT, entry INTEGER, name TEXT, name_key TEXT, type TEXT,
  size INTEGER, load INTEGER, sha256 BLOB, hash_key INTEGER, PRIMARY KEY(image, number)) WITHOUT ROWID;
CREATE INDEX images_by_source ON images(source);
INSERT INTO sources VALUES(1, '/old/a.d64', 174848, 0, 0, 1, 1, 0);
INSERT INTO images VALUES(1, 1, '/old/a.d64', 'd64', 'cbmdos', 'old', 'old', '', '', 174848, zeroblob(32), zeroblob(32), 0, '[]', '');
INSERT INTO files VALUES(1, 1, '', 1, 'game', 'game', 'prg', 3, 2049, zeroblob(32), 0);
