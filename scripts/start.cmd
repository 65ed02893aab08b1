@echo off
rem Installs Quadro into .venv and runs `quadro start`, with its data in data\. --demo adds the example schools.
setlocal
set PYTHONUTF8=1
if not defined QUADRO_DATA_DIR set "QUADRO_DATA_DIR=%~dp0..\data"
call "%~dp0install.cmd"
if errorlevel 1 (
    rem After a double click, the window would close before anyone could read why.
    pause
    exit /b 1
)
"%~dp0..\.venv\Scripts\python.exe" "%~dp0..\manage.py" start %*
exit /b %errorlevel%
