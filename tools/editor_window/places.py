"""Where things are in the editor at its default size, in points."""

ZOOM = (155, 26)
ZOOM_150_PERCENT = (175, 139)
PRESET_NAME = (346, 26)

MIX_KNOB = (98, 496)
MIX_VALUE = (98, 564)

PHASE_EQ_TAB = (440, 77)
PHASER_TAB = (610, 77)
GROUP_DELAY = (456, 135)
THIRD_BAND = (225, 559)
DISPLAY = (480, 300)

GRIP = (953, 593)
NOWHERE = (191, 5)
