"""The editor in a real host on an X server, for the screenshots and the tests of its window."""
