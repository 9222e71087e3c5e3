-- Makes a project whose track "Voice" has Allverb on it.
-- Arguments: the project's folder, one of the tasks below, and that task's own.

assert(AudioEngine:set_backend("None (Dummy)", "", ""))
assert(create_session(arg[1], "project", 48000))

local function add_track(name)
    local order, mode = ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal
    return Session:new_audio_track(2, 2, nil, 1, name, order, mode, true):front()
end

local track = add_track("Voice")
local insert = ARDOUR.LuaAPI.new_plugin(Session, "Allverb", ARDOUR.PluginType.VST3, "")
assert(not insert:isnil(), "Ardour has not found Allverb")
assert(track:add_processor_by_index(insert, 0, nil, true) == 0)
local plugin = insert:to_insert():plugin(0)

local function index_of(name)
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

local tasks = {}

-- Takes a sample and a position for each point of a lane on Mix.
function tasks.lane(...)
    play_lane("Mix", { ... })
    -- With nothing moving in the tank, the reverb does not depend on when Ardour starts it.
    play_lane("Modulation", { 0, 0 })
end

-- Loads a preset from Ardour's own list.
function tasks.preset(name)
    local preset = plugin:preset_by_label(name)
    assert(preset, "Ardour does not list " .. name)
    assert(plugin:load_preset(preset))
end

-- Sends a second track, "Reference", to the side-chain alone.
function tasks.side_chain()
    play_lane("Reverb", { 0, 0 })
    local reference = add_track("Reference")
    if not insert:to_insert():has_sidechain() then
        assert(track:add_sidechain(insert))
    end
    local side_chain = insert:to_insert():sidechain_input()
    for side = 0, 1 do
        assert(side_chain:audio(side):connect(reference:output():audio(side):name()) == 0)
    end
end

tasks[arg[2]](table.unpack(arg, 3))
assert(Session:save_state("", false, false, false, false, false) == 0)
close_session()
