# Installs dist\*-setup.exe for this user, tries the program, uninstalls it and looks for leftovers.
# It removes any ST Planner that this user has installed, so it is meant for a build machine.
$ErrorActionPreference = 'Stop'

function Invoke-Program($Program, $Words) {
    $process = Start-Process -FilePath $Program -ArgumentList $Words -Wait -PassThru
    if ($process.ExitCode -ne 0) { throw "$Program exited with $($process.ExitCode)" }
}

$folder = "$env:LOCALAPPDATA\Programs\ST Planner"
$installed = @(
    "$folder\st-planner.exe"
    "$folder\st-planner-cli.exe"
    "$folder\_internal"
    "$folder\licenses\NOTICE.txt"
    "$env:APPDATA\Microsoft\Windows\Start Menu\Programs\ST Planner.lnk"
    'HKCU:\Software\Classes\.stplan'
    'HKCU:\Software\Classes\STPlanner.Project\shell\open\command'
    'HKCU:\Software\Microsoft\Windows\CurrentVersion\Uninstall\STPlanner'
)

Invoke-Program (Get-Item "$PSScriptRoot\..\..\dist\*-setup.exe").FullName '/S'
$missing = $installed | Where-Object { -not (Test-Path $_) }
if ($missing) { throw "Not installed: $missing" }

Invoke-Program "$folder\st-planner.exe" "selftest `"$PSScriptRoot\..\..\dist\selftest`""

Invoke-Program "$folder\uninstall.exe" '/S'
$left = $installed | Where-Object { Test-Path $_ }
if ($left) { throw "Left behind: $left" }
