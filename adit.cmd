@echo off
rem Runs Adit from an unpacked archive on Windows, with its own runtime or else the JDK 25 of ADIT_JAVA_HOME or JAVA_HOME.
setlocal
set "root=%~dp0"
set "jdk=%JAVA_HOME%"
if exist "%root%runtime\bin\java.exe" set "jdk=%root%runtime"
if defined ADIT_JAVA_HOME set "jdk=%ADIT_JAVA_HOME%"
if not exist "%root%lib" (
  echo adit: this launcher needs the unpacked archive; build it with: mvn package -DskipTests 1>&2
  exit /b 1
)
if not exist "%jdk%\bin\java.exe" (
  echo adit: found no JDK 25; install one, and set JAVA_HOME to it 1>&2
  exit /b 1
)
set "classes=%root%lib\*"
if defined ADIT_DRIVERS set "classes=%classes%;%ADIT_DRIVERS%\*"
"%jdk%\bin\java.exe" --add-opens java.base/jdk.internal.misc=ALL-UNNAMED --enable-native-access=ALL-UNNAMED "@%root%scripts\cache.options" %JAVA_OPTS% %ADIT_JAVA_OPTS% -cp "%classes%" org.adit.server.cli.Main %*
exit /b %errorlevel%
