@echo off
rem Runs install.py with any Python that can read it. That file chooses the one for Quadro, and makes .venv.
setlocal
set "found="
if defined PYTHON for %%p in ("%PYTHON%") do set found="%%~p"
if not defined found (py -3 -c "pass" >nul 2>&1 && set "found=py -3")
if not defined found (python -c "pass" >nul 2>&1 && set "found=python")
if not defined found (
    echo Quadro needs a 64-bit Python from 3.11 to 3.14. Install one from https://www.python.org/downloads/ 1>&2
    exit /b 1
)
%found% "%~dp0install.py" %*
exit /b %errorlevel%
