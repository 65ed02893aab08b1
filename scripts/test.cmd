@echo off
rem Installs what the tests need into .venv and runs them. Arguments go to pytest.
setlocal
set PYTHONUTF8=1
cd /d "%~dp0.."
call scripts\install.cmd --dev
if errorlevel 1 exit /b 1
.venv\Scripts\python.exe -m pytest %*
exit /b %errorlevel%
