; Installs the bundle for one user, without an administrator. `packaging/installer.py` compiles it,
; and gives it VERSION, BUNDLE (the folder), ICON and OUTPUT.
;
; Run with /S, it is silent. It then ends with 0, or with one of the statuses below.

!ifdef NSIS_WIN32_MAKENSIS
    Target x86-unicode ; the only kind that NSIS for Windows makes
!else
    Target amd64-unicode ; the only kind that a 64-bit Wine runs
!endif

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh

!define NAME "HGA Desktop"
!define PROGRAM "hga-desktop.exe"
!define UNINSTALLER "uninstall.exe"
!define FILE_TYPE "HGADesktop.Project"
!define CLASSES "Software\Classes"
!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\${NAME}"

!define STATUS_IN_USE 3
!define STATUS_FOREIGN_FOLDER 4

Name "${NAME}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${LISTING}" InstallLocation
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off
SetCompressor /SOLID lzma
BrandingText "${NAME} ${VERSION}"

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey ProductVersion "${VERSION}"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey FileDescription "${NAME} installer"
VIAddVersionKey LegalCopyright ""

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TITLE "Install ${NAME} ${VERSION}"
!define MUI_WELCOMEPAGE_TEXT "${NAME} is installed for you alone, so no administrator is needed.$\n$\n\
    If you have an earlier version, it is replaced, and your projects and settings are kept."
!define MUI_FINISHPAGE_TITLE "${NAME} is ready"
!define MUI_FINISHPAGE_TEXT "You will find it in the Start menu."
!define MUI_FINISHPAGE_RUN "$INSTDIR\${PROGRAM}"
!define MUI_FINISHPAGE_RUN_TEXT "Open it now"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes ${NAME}. Your projects and settings are kept."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows lets nobody write to a program while it runs.
!macro WaitUntilClosed FILE
    ${DoWhile} ${FileExists} "$INSTDIR\${FILE}"
        ClearErrors
        FileOpen $0 "$INSTDIR\${FILE}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "${NAME} is open. Save your \
            work and close it, then press Retry." /SD IDCANCEL IDCANCEL`
            SetErrorLevel ${STATUS_IN_USE}
            Quit
        ${EndIf}
    ${Loop}
!macroend

; The folders go whole, so that no library of one version is left among those of the next.
!macro RemoveProgram
    !insertmacro WaitUntilClosed "${PROGRAM}"
    !insertmacro WaitUntilClosed "hga.exe"
    RMDir /r "$INSTDIR\_internal"
    RMDir /r "$INSTDIR\licences"
    Delete "$INSTDIR\${PROGRAM}"
    Delete "$INSTDIR\hga.exe"
!macroend

!macro TellExplorerOfFileTypes
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
    ${IfNot} ${FileExists} "$INSTDIR\${PROGRAM}"
    ${AndIfNot} ${FileExists} "$INSTDIR\hga-desktop.installed"
        ${If} ${FileExists} "$INSTDIR\_internal"
        ${OrIf} ${FileExists} "$INSTDIR\licences"
            MessageBox MB_ICONSTOP "$INSTDIR holds another program's files. Choose another \
                folder with /D=." /SD IDOK
            SetErrorLevel ${STATUS_FOREIGN_FOLDER}
            Quit
        ${EndIf}
    ${EndIf}
    ReadRegStr $1 HKCU "${LISTING}" InstallLocation
    ; On a first install it is empty, and the path below would lead to the root of the drive.
    ${If} $1 != ""
    ${AndIf} $1 != $INSTDIR
    ${AndIf} ${FileExists} "$1\${UNINSTALLER}"
        ; The program moves to another folder. With _?= its uninstaller works in place, and so can
        ; be waited for.
        ExecWait '"$1\${UNINSTALLER}" /S _?=$1' $0
        ${If} $0 != 0
            MessageBox MB_ICONSTOP "${NAME} is open. Close it, and try again." /SD IDOK
            SetErrorLevel ${STATUS_IN_USE}
            Quit
        ${EndIf}
        Delete "$1\${UNINSTALLER}"
        RMDir $1
    ${EndIf}
    !insertmacro RemoveProgram

    SetOutPath "$INSTDIR"
    ; First, so that an install that is cut short can be run again.
    FileOpen $0 "$INSTDIR\hga-desktop.installed" w
    FileClose $0
    WriteUninstaller "$INSTDIR\${UNINSTALLER}"
    File /r "${BUNDLE}\*"

    SetOutPath "$DOCUMENTS" ; where the shortcut starts, and so where the first Open dialog looks
    CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "$INSTDIR\${PROGRAM}"

    WriteRegStr HKCU "${CLASSES}\.hga" "" "${FILE_TYPE}"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}" "" "${NAME} project"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\DefaultIcon" "" "$INSTDIR\${PROGRAM},0"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\shell\open\command" "" '"$INSTDIR\${PROGRAM}" "%1"'
    !insertmacro TellExplorerOfFileTypes

    WriteRegStr HKCU "${LISTING}" DisplayName "${NAME}"
    WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${LISTING}" DisplayIcon "$INSTDIR\${PROGRAM},0"
    WriteRegStr HKCU "${LISTING}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\${UNINSTALLER}"'
    WriteRegStr HKCU "${LISTING}" QuietUninstallString '"$INSTDIR\${UNINSTALLER}" /S'
    WriteRegDWORD HKCU "${LISTING}" NoModify 1
    WriteRegDWORD HKCU "${LISTING}" NoRepair 1
    ${GetSize} "$INSTDIR" "/S=0K" $0 $1 $2
    WriteRegDWORD HKCU "${LISTING}" EstimatedSize $0
SectionEnd

Section Uninstall
    !insertmacro RemoveProgram
    Delete "$INSTDIR\hga-desktop.installed"
    Delete "$INSTDIR\${UNINSTALLER}"
    RMDir "$INSTDIR" ; stays if the user has put files there
    Delete "$SMPROGRAMS\${NAME}.lnk"

    ReadRegStr $0 HKCU "${CLASSES}\.hga" ""
    ${If} $0 == "${FILE_TYPE}" ; or else another program has taken these files over since
        DeleteRegKey HKCU "${CLASSES}\.hga"
    ${EndIf}
    DeleteRegKey HKCU "${CLASSES}\${FILE_TYPE}"
    DeleteRegKey HKCU "${LISTING}"
    !insertmacro TellExplorerOfFileTypes
SectionEnd
