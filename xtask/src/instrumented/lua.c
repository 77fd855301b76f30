#include "driver.h"
#include "lauxlib.h"
#include "lualib.h"

int main(void) {
  read_input();
  lua_State *state = luaL_newstate();
  luaL_openlibs(state);
  int failed = luaL_dostring(state, input);
  if (failed) fprintf(stderr, "%s\n", lua_tostring(state, -1));
  lua_close(state);
  return failed;
}
