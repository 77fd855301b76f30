-- Goes through the compiler, the collector in both modes, and every library.
local function tables()
  local list, map = {}, {}
  for i = 1, 3000 do list[i], map["key" .. i], map[i + 0.5], map[-i] = (i * 7919) % 1009, i, true, {} end
  table.sort(list)
  table.sort(list, function(a, b) return a > b end)
  table.insert(list, 5, 0); table.remove(list, 2)
  table.move(list, 1, 100, 50); table.move(list, 50, 100, 1, {})
  assert(#table.concat(list, ",") > 3000 and select("#", table.unpack(list, 1, 200)) == 200)
  for key in pairs(map) do map[key] = nil end
  local sparse = table.pack(1, 2, nil, 4, nil, nil)
  for i = 40, 1, -1 do sparse[i] = i end
  sparse[1 << 40] = 1
  local holes = {a = 1, b = 2, c = 3, d = 4, e = 5}
  holes[1], holes[2], holes[3] = 1, 2, 3
  assert(#sparse >= 40 and #holes == 3)
  local chain = {value = 1}
  for _ = 1, 20 do chain = setmetatable({}, {__index = chain, __newindex = chain}) end
  chain.other = chain.value
end

local function strings()
  local text = ("The quick (brown [fox]) jumps, 12.5e3 times; "):rep(50, "\n")
  assert(text:upper():lower():reverse():len() == #text and text:find("fox", 100, true))
  for _, pattern in ipairs {"%a+", "(%w+) (%w-) ", "%b()", "%f[%d]%d+%.?%d*", "[^a-m%s]*x", "(.)%1", "()q"} do
    for _ in text:gmatch(pattern) do end
    text:gsub(pattern, "<%0>"); text:gsub(pattern, string.upper); text:gsub(pattern, {fox = "dog"})
  end
  assert(string.char(text:byte(1, 30)) == text:sub(1, 30) and "a\0b" < "a\0c")
  string.format("%5d %-8s %q %q %08.3f %a %x %c %p %%", 42, "s", text .. "\0\1", 1.5, math.pi, 0.1, 255, 65, {})
  local format = "<i3 >I7 !4 Xi4 d f z s2 c12 i16 x j"
  assert(string.unpack(format, string.pack(format, -2, 77, 1.5, 2.5, "zero", "sized", "fixed", -5, 9)) == -2)
  assert(string.packsize("i4 i8 c3") == 15 and tonumber(" -ff ", 16) == -255)
  assert(tonumber(" 0x1p4 ") == 16 and tonumber("  123  ") == 123 and "0x10" + 1 == 17)
  local unicode = utf8.char(72, 228, 8364, 128512):rep(9)
  for _, code in utf8.codes(unicode) do assert(code > 0) end
  assert(utf8.len(unicode) == 36 and utf8.offset(unicode, 7) and utf8.offset(unicode, -3))
  assert(utf8.offset(unicode, 0, 5) and utf8.codepoint(unicode, 1, -1) == 72)
end

local function compiler()
  local source = {"local a <const>, b, c = 'x\\z  \\u{20AC}\\x41\\065', [==[\nlong]]\n]==] --[[ note ]] -- more\n"}
  for i = 1, 300 do
    source[#source + 1] = ([[do local t, u = {%d, k%d = 0x%x, [b] = 1e-3; ...}
      for j = 1, 3 do if j == 1 and not u or c then goto next elseif j > 2 then break else u = j end
        t.f = function(...) return function() return j, u, t end end ::next:: end
      repeat local v = u; u, t.x, t[1] = nil, a .. b .. v, -v // 2 until true while u do end end
    ]]):format(i, i, i)
  end
  local chunk = assert(load(table.concat(source)))
  chunk(1, 2, 3)
  assert(load(string.dump(chunk), "dump", "b"))(); assert(load(string.dump(chunk, true)))()
  for _, broken in ipairs {"x = ", "goto nowhere", "x = 'open", "break", "return 1 2", "x = '\\q'"} do
    assert(not load(broken))
  end
end

local function control()
  local function depth(n, ...) if n == 0 then return debug.traceback("deep") end return (depth(n - 1, n, ...)) end
  depth(150)
  local function overflow() return 1 + overflow() end
  assert(not pcall(overflow))
  for _, fault in ipairs {
    function() local t = {}; return t.a.b end, function() return missing() end,
    function() return {} .. "x" end, function() return ("x"):rep({}) end, function() error({}) end,
  } do assert(not xpcall(fault, debug.traceback)) end
  local routine = coroutine.wrap(function(...)
    local guard <close> = setmetatable({}, {__close = function() coroutine.yield() end})
    for i = 1, 100 do pcall(coroutine.yield, i, ...) end
  end)
  for _ = 1, 102 do routine(1, 2, 3) end
  local lines = 0
  debug.sethook(function() lines = lines + 1; debug.getinfo(2, "nSlLfutr"); debug.getlocal(2, 1) end, "crl")
  depth(5)
  debug.sethook()
  assert(lines > 0 and math.max(1, 5, 3) + math.min(4, 2) == 7 and math.random(1, 1000))
  assert(not pcall(require, "no.such.module") and os.date("%Y-%m-%d %Ec", 0))
end

local function collector(mode)
  collectgarbage(mode)
  local kept = {}
  for _, weakness in ipairs {"k", "v", "kv"} do kept[weakness] = setmetatable({}, {__mode = weakness}) end
  for i = 1, 20000 do
    local object = setmetatable({i}, {__gc = function() end})
    kept.k[object], kept.v[i % 99], kept.kv[object], kept[i % 50] = {object}, object, {}, object
    if i % 500 == 0 then coroutine.wrap(function() local up = {}; coroutine.yield(function() return up end) end)() end
  end
  collectgarbage("step"); collectgarbage()
end

local function files()
  assert(io.open("data.txt", "w")):write("#!line\nreturn ", 12, "\n-- ", ("long "):rep(900), "\n"):close()
  for _ in io.lines("data.txt", "L") do end
  local file = assert(io.open("data.txt"))
  assert(select(3, file:read("l", 7, "n", "a")) == 12 and dofile("data.txt") == 12)
  file:close()
  print(1, 2.5, "three")
end

for _, mode in ipairs {"incremental", "generational", "incremental"} do
  collector(mode); tables(); strings(); compiler(); control(); files()
end
