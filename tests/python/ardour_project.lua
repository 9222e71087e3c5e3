-- Makes a project whose one track has Allverb on it, with a lane on Mix.
-- Arguments: the project's folder, then a sample and a position for each point of the lane.

assert(AudioEngine:set_backend("None (Dummy)", "", ""))
assert(create_session(arg[1], "project", 48000))

local order, mode = ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal
local track = Session:new_audio_track(2, 2, nil, 1, "Voice", order, mode, true):front()
local insert = ARDOUR.LuaAPI.new_plugin(Session, "Allverb", ARDOUR.PluginType.VST3, "")
assert(not insert:isnil(), "Ardour has not found Allverb")
assert(track:add_processor_by_index(insert, 0, nil, true) == 0)

local function index_of(name)
    local plugin = insert:to_insert():plugin(0)
    for index = 0, plugin:parameter_count() - 1 do
        local port = plugin:nth_parameter(index, false)
        if plugin:parameter_label(port) == name then
            return index
        end
    end
    error("no parameter is called " .. name)
end

local function play_lane(name, points)
    local _, lane = ARDOUR.LuaAPI.plugin_automation(insert, index_of(name))
    for point = 1, #points, 2 do
        local time = Temporal.timepos_t(tonumber(points[point]))
        lane:add(time, tonumber(points[point + 1]), false, false)
    end
    local parameter = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, index_of(name))
    local control = insert:to_automatable():automation_control(parameter, false)
    control:set_automation_state(ARDOUR.AutoState.Play)
end

play_lane("Mix", { table.unpack(arg, 2) })
-- With nothing moving in the tank, the reverb does not depend on when Ardour starts it.
play_lane("Modulation", { 0, 0 })

assert(Session:save_state("", false, false, false, false, false) == 0)
close_session()
