-- Exports a project's mix to `export/mix.wav` inside it.
-- Arguments: the project's folder, and the id of an export preset.
--
-- Ardour 7's own exporter does not wait for the disk thread to finish with a new project. On a
-- busy machine the two then deadlock, even with no plugin loaded.

assert(AudioEngine:set_backend("None (Dummy)", "", ""))
assert(load_session(arg[1], "project"))
sleep(1)

local export = Session:simple_export()
assert(export:set_preset(arg[2]), "Ardour has not found the export preset")
export:set_name("mix")
assert(export:run_export())
close_session()
