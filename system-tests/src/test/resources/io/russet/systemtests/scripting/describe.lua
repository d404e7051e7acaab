-- Runs a program with globals of its own, and describes its results or its error on one line.
local function show(value, depth)
  if type(value) == 'string' then
    return '"' .. value:gsub('[^ -~]', function(c) return '\\' .. c:byte() end) .. '"'
  elseif type(value) == 'table' and depth < 4 then
    local parts = {}
    for key, item in pairs(value) do
      parts[#parts + 1] = show(key, depth + 1) .. '=' .. show(item, depth + 1)
    end
    return '{' .. table.concat(parts, ',') .. '}'
  elseif type(value) == 'number' then
    return string.format('%.15g', value)
  end
  return (value == nil or type(value) == 'boolean') and tostring(value) or type(value)
end

local function list(...)
  local parts = {}
  for i = 1, select('#', ...) do
    parts[i] = show((select(i, ...)), 0)
  end
  return table.concat(parts, ' ')
end

local function describe(source)
  local program, mistake = loadstring(source, '=p')
  if not program then
    return 'syntax ' .. show(mistake, 0)
  end
  local globals = setmetatable({}, {__index = function(_, name) return rawget(_G, name) end})
  -- Debian's Redis has no setfenv.
  return list(pcall(rawget(_G, 'setfenv') and setfenv(program, globals) or program))
end
