#include "driver.h"
#include "sqlite3.h"

static int ignore_row(void *unused, int count, char **values, char **names) { return 0; }

int main(void) {
  sqlite3 *database, *copy;
  char *error = 0, **table;
  int rows, columns;
  read_input();
  CHECK(sqlite3_complete(input));
  int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_URI;
  CHECK(sqlite3_open_v2("file:work%2edb?cache=shared&mode=rwc", &database, flags, 0) == SQLITE_OK);
  if (sqlite3_exec(database, input, ignore_row, 0, &error)) return fprintf(stderr, "%s\n", error), 1;
  CHECK(sqlite3_exec(database, "SELECT missing FROM item", 0, 0, 0) == SQLITE_ERROR);
  CHECK(sqlite3_exec(database, "INSERT INTO item(id) VALUES (1), (1)", 0, 0, 0) == SQLITE_CONSTRAINT);
  CHECK(sqlite3_get_table(database, "SELECT * FROM owner", &table, &rows, &columns, 0) == SQLITE_OK);
  sqlite3_free_table(table);

  sqlite3_stmt *query;
  CHECK(sqlite3_prepare16_v2(database, u"SELECT :a || ?7, name FROM item LIMIT 9", -1, &query, 0) == SQLITE_OK);
  sqlite3_bind_text16(query, sqlite3_bind_parameter_index(query, ":a"), u"gr\u00fc\u00df", -1, SQLITE_STATIC);
  sqlite3_bind_blob(query, 7, "blob", 4, SQLITE_STATIC);
  sqlite3_free(sqlite3_expanded_sql(query));
  while (sqlite3_step(query) == SQLITE_ROW) CHECK(sqlite3_column_text16(query, 1));
  sqlite3_clear_bindings(query), sqlite3_finalize(query);

  CHECK(sqlite3_open(":memory:", &copy) == SQLITE_OK);
  CHECK(sqlite3_exec(copy, "PRAGMA page_size = 1024", 0, 0, 0) == SQLITE_OK);
  sqlite3_backup *backup = sqlite3_backup_init(copy, "main", database, "main");
  CHECK(sqlite3_backup_step(backup, -1) == SQLITE_DONE && sqlite3_backup_finish(backup) == SQLITE_OK);
  CHECK(sqlite3_exec(copy, "PRAGMA quick_check", 0, 0, 0) == SQLITE_OK);
  sqlite3_close(copy);

  /* A second connection has to read the log that the first has left. */
  CHECK(sqlite3_open("work.db", &copy) == SQLITE_OK);
  CHECK(sqlite3_exec(copy, "SELECT count(*) FROM item", 0, 0, 0) == SQLITE_OK);
  return sqlite3_close(copy) || sqlite3_close(database);
}
