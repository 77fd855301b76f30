-- Goes through the schema, the planner, both journals, the sorter and the built-in functions.
PRAGMA page_size = 1024; PRAGMA auto_vacuum = INCREMENTAL; PRAGMA cache_size = 30;
PRAGMA foreign_keys = ON; PRAGMA synchronous = OFF; PRAGMA recursive_triggers = ON;

CREATE TABLE owner(id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT COLLATE NOCASE UNIQUE, region CHAR(8) DEFAULT 'north');
CREATE TABLE item(
  id INTEGER PRIMARY KEY, owner REFERENCES owner ON DELETE CASCADE ON UPDATE CASCADE, name TEXT NOT NULL DEFAULT '',
  price REAL CHECK (price >= 0), data BLOB, doubled AS (2 * price) STORED, short AS (substr(name, 1, 3)));
CREATE TABLE tag(item INT, label TEXT, weight INT, note TEXT, PRIMARY KEY (item, label DESC), UNIQUE (label, item, weight)) WITHOUT ROWID, STRICT;
CREATE TABLE remark(item, label, body, FOREIGN KEY (item, label) REFERENCES tag ON DELETE SET NULL DEFERRABLE INITIALLY DEFERRED);
CREATE TEMP TABLE "the log"([what], `when`);
CREATE INDEX by_owner ON item(owner, price DESC);
CREATE INDEX by_name ON item(lower(name)) WHERE price > 10;
CREATE VIEW totals(who, total) AS SELECT owner.name, sum(price) FROM owner JOIN item ON owner = owner.id GROUP BY 1;
CREATE TEMP TRIGGER logged AFTER UPDATE OF price ON item WHEN new.price > old.price
  BEGIN INSERT INTO "the log" VALUES (new.id, old.price); DELETE FROM "the log" WHERE "when" < 0; END;
CREATE TRIGGER renamed INSTEAD OF UPDATE ON totals BEGIN UPDATE owner SET name = new.who WHERE name = old.who; END;

BEGIN;
WITH RECURSIVE n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < 60)
  INSERT INTO owner(name, region) SELECT printf('Owner %03d', i), char(97 + i % 5, 228) FROM n;
WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n ORDER BY 1 LIMIT 4000)
  INSERT INTO item(id, owner, name, price, data)
  SELECT i * 7919 % 10007, 1 + i % 60, hex(i * i) || 'x', i % 97 * 1.25, zeroblob(i % 50 * (i % 7) * 15) FROM n;
INSERT INTO tag SELECT id, short, id % 10, name FROM item WHERE id % 3 = 0;
INSERT INTO remark SELECT item, label, 'text' FROM tag LIMIT 50;
CREATE INDEX by_data ON item(data, name);
COMMIT;
ANALYZE;

SELECT * FROM totals WHERE total > 5 ORDER BY total DESC, who LIMIT 10 OFFSET 2;
SELECT DISTINCT region, count(DISTINCT price), avg(price), min(i.name), group_concat(i.id ORDER BY price) FILTER (WHERE price < 3)
  FROM owner o LEFT JOIN item i ON i.owner = o.id GROUP BY region HAVING count(*) > 1;
SELECT * FROM item WHERE owner IN (1, 2, 3) AND price BETWEEN 5 AND 50 OR id = 17 OR (lower(name) = '31x' AND price > 10);
SELECT * FROM item WHERE owner = 4 OR owner = 9 OR owner = 11 ORDER BY owner, price DESC;
SELECT count(*) FROM tag NATURAL JOIN remark FULL JOIN item ON item.id = tag.item RIGHT JOIN owner USING (name);
SELECT a.id, b.note FROM item a, tag b, owner c WHERE a.name = b.note AND c.id = a.owner AND c.name LIKE 'owner 01%';
SELECT * FROM (SELECT id, price + 1 AS p FROM item UNION ALL SELECT item, weight FROM tag) WHERE p < 2 ORDER BY 1;
SELECT owner FROM item UNION SELECT weight FROM tag EXCEPT SELECT 3 INTERSECT SELECT id FROM owner ORDER BY 1 DESC;
SELECT id FROM owner o WHERE EXISTS (SELECT 1 FROM item WHERE owner = o.id AND price > 119) AND id NOT IN (SELECT weight FROM tag);
SELECT * FROM tag WHERE (item, label) IN (SELECT item, label FROM remark) AND (item, label) > (5, 'a');
SELECT max(price), (SELECT count(*) FROM tag), CASE owner WHEN 1 THEN 'a' WHEN 2 THEN 'b' ELSE coalesce(NULL, 'c') END FROM item WHERE owner = 2;
SELECT rank() OVER w, lag(price, 2) OVER w, ntile(4) OVER w, sum(price) OVER (w ROWS BETWEEN 3 PRECEDING AND 1 FOLLOWING),
    max(price) OVER (ORDER BY id RANGE BETWEEN 9 PRECEDING AND CURRENT ROW EXCLUDE TIES), group_concat(id) OVER (w GROUPS 2 PRECEDING)
  FROM item WHERE id < 900 WINDOW w AS (PARTITION BY owner ORDER BY price);
SELECT name, data FROM item ORDER BY data || name COLLATE RTRIM, price NULLS LAST;
EXPLAIN SELECT * FROM totals, tag WHERE who = label;
EXPLAIN QUERY PLAN SELECT * FROM item JOIN tag ON item = id WHERE owner = 3 AND label > 'a';

SELECT upper(name), trim('  ' || name || 'xx', ' x'), replace(name, 'w', 'vv'), instr(name, 'r'), length(region), substr(region, -1),
    quote(name), quote(x'00ff'), unhex('4142'), unicode(region), name GLOB '*[0-5]?', name LIKE '%\_%r_0%' ESCAPE '\', round(id / 7.0, 3),
    concat_ws('-', id, name), max(id, 3, 9), format('%,d %10.4f %e %-9s %q %#x %5c %g', id * 99991, 1e9 / id, 1e-200, name, 'it''s', id, 'c', 1e300),
    CAST(' 0012.50e+2 ' AS REAL), CAST('  -00987 ' AS INT), 0x7f + 1_000, length(randomblob(70)) FROM owner;
SELECT date('2024-02-28', '+2 days', 'start of month', 'weekday 3'), strftime('%Y %j %H:%M:%f %s', '2001-09-09 01:46:40.123 +02:00'),
    julianday('2000-01-01', '+1 year'), timediff('2020-03-01', '1999-12-31');
SELECT json_extract(d, '$.a[1].b', '$.c'), json_set(d, '$.a[#]', 5, '$.e.f', 'q"\'), json_remove(d, '$.a[0]'), json_patch(d, '{"c":null,"g":{"h":1}}'),
    json_pretty(d), json(jsonb(d)), json_valid(jsonb(d), 8), json_array_length(d, '$.a'), d ->> 'c', (SELECT json_group_array(fullkey) FROM json_tree(d))
  FROM (SELECT '{ "a": [1, {"b": "\u00e4\n"}, -2.5e3], c: ''five'', /* note */ "d": 0x1F }' AS d);
SELECT json_group_object(name, json_array(owner.id, json_object('r', region))) FROM owner, json_each('[1, 2]');

SAVEPOINT outer_point;
UPDATE item SET price = price + 1, name = name || 'y' WHERE id % 5 = 0 RETURNING *;
SAVEPOINT inner_point;
DELETE FROM owner WHERE id % 4 = 0;
ROLLBACK TO inner_point;
UPDATE owner SET id = id + 100 WHERE id < 4;
UPDATE tag SET (weight, note) = (owner, 'moved') FROM item WHERE item.id = tag.item AND price < 9;
INSERT INTO owner(name) VALUES ('OWNER 007'), ('new') ON CONFLICT (name) DO UPDATE SET region = excluded.region;
REPLACE INTO tag SELECT item, label, 0, '' FROM tag WHERE item > 9000;
UPDATE totals SET who = who || '!' WHERE total > 4100;
RELEASE outer_point;
BEGIN; DELETE FROM item WHERE price > 20; ROLLBACK;
DELETE FROM tag WHERE item % 2;
DELETE FROM item WHERE id % 3 = 1 OR owner = 8;
PRAGMA incremental_vacuum;

ALTER TABLE item ADD COLUMN extra TEXT DEFAULT 'none';
ALTER TABLE item RENAME COLUMN price TO cost;
ALTER TABLE remark DROP COLUMN body;
ALTER TABLE tag RENAME TO label;
ATTACH ':memory:' AS other;
CREATE TABLE other.copy AS SELECT *, id FROM item;
DROP TABLE other.copy;
DETACH other;
DROP INDEX by_data; DROP TRIGGER logged; DROP VIEW totals;
REINDEX; VACUUM;

PRAGMA journal_mode = WAL;
UPDATE item SET data = zeroblob(id % 3000);
PRAGMA wal_checkpoint(TRUNCATE);
UPDATE item SET extra = name;
PRAGMA integrity_check; PRAGMA foreign_key_check; PRAGMA optimize;
PRAGMA table_xinfo(item); PRAGMA index_list(label); PRAGMA index_xinfo(by_owner); PRAGMA foreign_key_list(remark);
PRAGMA table_list; PRAGMA database_list; PRAGMA function_list; PRAGMA collation_list; PRAGMA compile_options;
SELECT * FROM pragma_table_info('owner') JOIN pragma_pragma_list USING (name);
