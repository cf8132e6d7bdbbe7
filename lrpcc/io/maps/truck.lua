-- An OSRM profile for a delivery truck: OSRM's car, with a truck's access, limits and speeds.
-- The environment gives the folder of OSRM's own profiles, and the truck's measures.

package.path = os.getenv("LRPCC_PROFILES") .. "/?.lua;" .. package.path
local car = require("car")

local function measure(name) return tonumber(os.getenv("LRPCC_" .. name)) end
local WEIGHT_T, HEIGHT_M = measure("WEIGHT_T"), measure("HEIGHT_M")
local WIDTH_M, LENGTH_M = measure("WIDTH_M"), measure("LENGTH_M")
local IS_HGV = WEIGHT_T > 3.5
local CLASS = IS_HGV and "hgv" or "goods"
local DIRECTIONS = { "forward", "backward" }

local function number_in(text)
  return tonumber(text:gsub(",", "."):match("%d+%.?%d*") or "")
end

local function tonnes(text)
  if text:find("lb") or text:find("kg") then
    text = text:gsub(",(%d%d%d)", "%1")
  end
  local unit = text:find("lb") and 0.00045359237 or text:find("kg") and 0.001
    or text:find("%d%s*st") and 0.90718474 or 1
  local amount = number_in(text)
  return amount and amount * unit
end

local function metres(text)
  local feet, rest = text:gsub("ft", "'"):gsub("feet", "'"):match("([%d.]+)%s*'(.*)")
  if feet then
    return 0.3048 * (tonumber(feet) or 0) + 0.0254 * (number_in(rest) or 0)
  end
  return number_in(text)
end

-- Every limit that is signed holds, so the tightest one decides.
local LIMITS = {}
for key, limit in pairs({
  maxweight = { tonnes, WEIGHT_T },
  maxweightrating = { tonnes, WEIGHT_T },
  maxheight = { metres, HEIGHT_M },
  maxwidth = { metres, WIDTH_M },
  maxlength = { metres, LENGTH_M },
}) do
  for _, kind in ipairs({ "", ":physical", ":" .. CLASS }) do
    LIMITS[key .. kind] = { read = limit[1], size = limit[2] }
  end
end

local function tag(element, key, direction)
  return direction and element:get_value_by_key(key .. ":" .. direction)
    or element:get_value_by_key(key)
end

local function is_for_deliveries(text)
  return text ~= nil and (text:find("destination") or text:find("delivery")) ~= nil
end

-- "closed", "deliveries" (open only to reach a stop), or nil for a truck within every limit.
local function by_limits(element, direction)
  local verdict
  for key, limit in pairs(LIMITS) do
    local signed = tag(element, key, direction)
    local most = signed and limit.read(signed)
    if most and most < limit.size then
      local exception = (element:get_value_by_key(key .. ":conditional") or ""):match("none%s*@[^;]*")
      if not is_for_deliveries(exception) then return "closed" end
      verdict = "deliveries"
    end
  end
  return verdict
end

-- The same for a ban by weight alone, as in hgv:conditional = no @ (weight > 7.5).
local function by_weight_ban(element, direction)
  for _, class in ipairs({ CLASS, "motor_vehicle", "vehicle", "access" }) do
    local rules = tag(element, class .. ":" .. direction .. ":conditional")
      or tag(element, class .. ":conditional") or ""
    for rule in rules:gmatch("[^;]+") do
      local access, most = rule:match("^%s*(%a+)%s*@%s*%(?%s*weight%a*%s*>=?%s*([%d.,]+%s*%a*)%s*%)?%s*$")
      if most and WEIGHT_T > (tonnes(most) or math.huge) then
        if is_for_deliveries(access) then return "deliveries" end
        if access == "no" then return is_for_deliveries(rules) and "deliveries" or "closed" end
      end
    end
  end
end

-- The same for a road that has no sign, but is mapped as narrow. On a node, `width` is a crossing's.
local function by_width(way)
  local width = metres(tag(way, "width") or tag(way, "est_width") or "")
  if width and width < WIDTH_M then return "closed" end
  if IS_HGV and tag(way, "narrow") == "yes" then return "deliveries" end
end

-- A door may be nearer to a motorway, or to a tunnel beneath it, than to its own street.
local function has_kerb(way)
  local road = tag(way, "highway") or ""
  local is_underground = tag(way, "tunnel") == "yes" and road ~= "service"
  return not (road:find("^motorway") or tag(way, "motorroad") == "yes" or is_underground)
end

local function setup_truck()
  local profile = car.setup()
  -- The limits above replace the car's, which miss some tags and misread feet and short tons.
  profile.vehicle_weight, profile.vehicle_height = 0, 0
  profile.vehicle_length, profile.vehicle_width = 0, 0
  profile.bridge_speeds = {} -- the car's rule for a movable bridge opens it in both directions
  -- A sign that bans cars or vans bans trucks too, unless it names them.
  profile.access_tags_hierarchy = Sequence { "goods", "motorcar", "motor_vehicle", "vehicle", "access" }
  if IS_HGV then table.insert(profile.access_tags_hierarchy, 1, "hgv") end
  profile.restrictions = Sequence { CLASS, "motor_vehicle", "vehicle" }
  profile.access_tag_blacklist.delivery = nil
  for _, access in ipairs({ "discouraged", "unsuitable", "local" }) do
    profile.access_tag_blacklist[access], profile.restricted_access_tag_list[access] = true, true
  end
  profile.restricted_highway_whitelist.pedestrian = true
  profile.restricted_highway_whitelist.track = true
  for _, path in ipairs({ "footway", "path", "cycleway", "bridleway" }) do
    profile.avoid[path] = true
  end
  profile.excludable = Sequence {} -- each would be one more graph to contract
  profile.vehicle_max_speed = IS_HGV and 80 or 100
  if IS_HGV then
    for road, kmh in pairs({ motorway = 80, trunk = 70, primary = 55, secondary = 50 }) do
      profile.speeds.highway[road] = kmh
    end
    profile.turn_penalty = 12
    profile.properties.u_turn_penalty = 60
  end
  return profile
end

local function process_truck_node(profile, node, result, relations)
  car.process_node(profile, node, result, relations)
  if by_limits(node) == "closed" then
    obstacle_map:add(node, Obstacle.new(obstacle_type.barrier))
  end
end

local function slow_down(profile, way, result, direction)
  local signed = Handlers.parse_maxspeed(tag(way, "maxspeed:" .. CLASS, direction), profile)
  local speed, rate = result[direction .. "_speed"], result[direction .. "_rate"]
  local most = signed * profile.speed_reduction
  if 0 < most and most < speed then
    result[direction .. "_speed"], result[direction .. "_rate"] = most, rate * most / speed
  end
end

local function process_truck_way(profile, way, result, relations)
  car.process_way(profile, way, result, relations)
  if math.max(result.forward_speed, result.backward_speed) <= 0 then return end -- not a road
  result.is_startpoint = result.is_startpoint and has_kerb(way)
  local room = by_width(way)
  for _, direction in ipairs(DIRECTIONS) do
    if result[direction .. "_mode"] ~= mode.inaccessible then
      local limit, ban = by_limits(way, direction), by_weight_ban(way, direction)
      if limit == "closed" or ban == "closed" or room == "closed" then
        result[direction .. "_mode"] = mode.inaccessible
      elseif limit or ban or room then
        result[direction .. "_restricted"] = true
      end
      slow_down(profile, way, result, direction)
    end
  end
end

return {
  setup = setup_truck,
  process_node = process_truck_node,
  process_way = process_truck_way,
  process_turn = car.process_turn,
}
