@echo off
rem Copies Allverb to the folders in which DAWs look for plugins and their presets.
setlocal
set "plugins=%CommonProgramW6432%"

if not exist "%~dp0Allverb.clap" goto packed
if not exist "%plugins%\CLAP" mkdir "%plugins%\CLAP"
copy /y "%~dp0Allverb.clap" "%plugins%\CLAP\Allverb.clap" >nul
if errorlevel 1 goto refused
xcopy "%~dp0Allverb.vst3" "%plugins%\VST3\Allverb.vst3" /e /i /q /y >nul
if errorlevel 1 goto refused
xcopy "%~dp0VST3 Presets" "%ProgramData%\VST3 Presets" /e /i /q /y >nul
if errorlevel 1 goto refused

echo Allverb is installed in "%plugins%". Rescan the plugins in your DAW.
pause
exit /b 0

:packed
echo Allverb is not installed. Unpack the whole archive first, and run this from there.
pause
exit /b 1

:refused
echo Allverb is not installed. Close your DAW, then right-click this file and choose "Run as administrator".
pause
exit /b 1
