@echo off
rem Syncmers with minimap2's command line. This finds a .NET runtime, or else PowerShell's, and starts lib\syncmers.dll.
setlocal DisableDelayedExpansion
set "SYNCMERS_CALLED_AS=%~n0"
if not exist "%~dp0..\lib\syncmers.dll" goto unbuilt
set "shell=%SYNCMERS_PWSH%"
if defined shell goto powershell

set "runtime="
for %%p in (dotnet.exe) do for /d %%v in ("%%~dp$PATH:pshared\Microsoft.NETCore.App\1?.*") do set "runtime=%%~$PATH:p"
if defined runtime goto dotnet
for %%p in (pwsh.exe) do set "shell=%%~$PATH:p"
if defined shell goto powershell
echo syncmers: Neither .NET nor PowerShell is found. Put dotnet or pwsh on the PATH, or name pwsh in SYNCMERS_PWSH.>&2
exit /b 127

:unbuilt
echo syncmers: The module is not built. Run 'dotnet pwsh build.ps1 Build' in its folder.>&2
exit /b 1

:dotnet
"%runtime%" "%~dp0..\lib\syncmers.dll" %*
exit /b %ERRORLEVEL%

:powershell
set POWERSHELL_TELEMETRY_OPTOUT=1
"%shell%" -NoProfile -NonInteractive -ExecutionPolicy Bypass -File "%~dp0Start-Command.ps1" %*
exit /b %ERRORLEVEL%
