@echo off
rem Syncmers with minimap2's command line. This finds PowerShell, and Invoke-CommandLine.ps1 does the rest.
setlocal DisableDelayedExpansion
set POWERSHELL_TELEMETRY_OPTOUT=1
set shell="%SYNCMERS_PWSH%"
if defined SYNCMERS_PWSH goto run

rem What "dotnet tool restore" fetched comes first, since a pwsh on the PATH may be older.
set "shell="
if not defined NUGET_PACKAGES set "NUGET_PACKAGES=%USERPROFILE%\.nuget\packages"
for /d %%v in ("%NUGET_PACKAGES%\powershell\7.6.*") do for /d %%t in ("%%~v\tools\*") do if exist "%%~t\any\win\pwsh.dll" set shell=dotnet "%%~t\any\win\pwsh.dll"
if not defined shell for %%p in (pwsh.exe) do if not "%%~$PATH:p" == "" set shell="%%~$PATH:p"
if defined shell goto run
echo syncmers: PowerShell is not found. Put pwsh on the PATH, name it in SYNCMERS_PWSH, or run 'dotnet tool restore' in a clone.>&2
exit /b 127

:run
%shell% -NoProfile -NonInteractive -ExecutionPolicy Bypass -File "%~dp0Invoke-CommandLine.ps1" %*
exit /b %ERRORLEVEL%
