import { CACHE_FOLDER, DEVICE_GROUPS, PROGRAM_FOLDER, SERVICE, STATE_FOLDER, UNIT_PATH, USERS_PATH } from './layout.ts';

/** A file that is Detent's alone. */
export interface SystemFile {
  readonly path: string;
  readonly text: string;
  readonly mode?: number;
  /** Whether it is read only when the computer starts. */
  readonly needsReboot?: boolean;
}

const PROGRAM = `${PROGRAM_FOLDER}/node ${PROGRAM_FOLDER}/dist/detent.js`;
export const NOTICE = '# Written by "detent install", which will replace any change.';

const unit = (configurationPath: string): string => `${NOTICE} Use "systemctl edit ${SERVICE}".
[Unit]
Description=Detent, the talking radio
Documentation=file:${PROGRAM_FOLDER}/docs/install.md
# Not after the network: the radio greets at once, and says so when there is none.
After=sound.target
StartLimitIntervalSec=0

[Service]
Type=notify
NotifyAccess=all
ExecStart=${PROGRAM} run --state-dir ${STATE_FOLDER} --config ${configurationPath}
WatchdogSec=30
Restart=always
RestartSec=3
TimeoutStopSec=10
# Only the radio is asked to stop. It ends its own children, and so does not take their end for a fault.
KillMode=mixed
Nice=-10
LimitCORE=0

User=${SERVICE}
StateDirectory=${SERVICE}
StateDirectoryMode=0700
# Where a note tells the next start that this one did not end well, and on which station.
RuntimeDirectory=${SERVICE}
RuntimeDirectoryMode=0700
RuntimeDirectoryPreserve=restart
CacheDirectory=${SERVICE}
Environment=DETENT_CACHE_DIR=${CACHE_FOLDER}
UMask=0077

# Left out, because the radio needs what they forbid: MemoryDenyWriteExecute (V8's compiler), PrivateDevices,
# DevicePolicy and ProtectClock (devices that are plugged in later), ProcSubset (/proc/asound), and
# ProtectKernelTunables (/sys/class/gpio). The user's groups decide which devices it may open.
CapabilityBoundingSet=
LockPersonality=yes
NoNewPrivileges=yes
PrivateTmp=yes
ProtectControlGroups=yes
ProtectHome=yes
ProtectHostname=yes
ProtectKernelLogs=yes
ProtectKernelModules=yes
ProtectProc=invisible
ProtectSystem=strict
RemoveIPC=yes
# Netlink is how the radio learns its own address.
RestrictAddressFamilies=AF_INET AF_INET6 AF_NETLINK AF_UNIX
RestrictNamespaces=yes
RestrictRealtime=yes
RestrictSUIDSGID=yes
SystemCallArchitectures=native
SystemCallErrorNumber=EPERM
SystemCallFilter=@system-service
SystemCallFilter=~@privileged

[Install]
WantedBy=multi-user.target
`;

const users = `${NOTICE}
u ${SERVICE} - "Detent radio" ${STATE_FOLDER}
${DEVICE_GROUPS.map((group) => `m ${SERVICE} ${group}`).join('\n')}
`;

const deviceRules = `${NOTICE}
SUBSYSTEM=="gpio", KERNEL=="gpiochip*", GROUP="gpio", MODE="0660"
SUBSYSTEM=="i2c-dev", GROUP="i2c", MODE="0660"
`;

/** The commands that keep the radio's files run as its user, so that the service can read what they write. */
const launcher = (configurationPath: string): string => `#!/bin/sh
${NOTICE}
command= subcommand= previous=
for word do
  case $word in
    --state-dir | --state-dir=* | --help | -h) command=none ;;
    -*) ;;
    *) [ "$previous" = --config ] || subcommand=\${subcommand:-\${command:+$word}} command=\${command:-$word} ;;
  esac
  previous=$word
done

detent='${PROGRAM}'
configured="$detent --config ${configurationPath}"
radio="$configured --state-dir ${STATE_FOLDER}"
if [ "$(id -u)" = 0 ]; then
  as_root= as_radio='/usr/sbin/runuser -u ${SERVICE} --'
else
  as_root=sudo as_radio='sudo -u ${SERVICE}'
fi

# A file to import lies in a home folder, so that command may read everything, but still writes as the radio.
as_reader="$as_root setpriv --reuid=${SERVICE} --regid=${SERVICE} --clear-groups"
as_reader="$as_reader --inh-caps=+dac_read_search --ambient-caps=+dac_read_search"

case $command:$subcommand in
  servers:import | memories:import) exec $as_reader $radio "$@" ;;
  run:* | servers:* | memories:*) exec $as_radio $radio "$@" ;;
  doctor:*) exec $as_root $radio "$@" --service ;;
  install:*) exec $as_root $detent "$@" ;;
  *) exec $configured "$@" ;;
esac
`;

export const systemFiles = (configurationPath: string): readonly SystemFile[] => [
  { path: USERS_PATH, text: users },
  { path: '/etc/udev/rules.d/60-detent.rules', text: deviceRules, needsReboot: true },
  { path: '/etc/modules-load.d/detent.conf', text: `${NOTICE}\ni2c-dev\n`, needsReboot: true },
  { path: '/usr/local/bin/detent', text: launcher(configurationPath), mode: 0o755 },
  { path: UNIT_PATH, text: unit(configurationPath) },
];

const STARTER_HEAD = `# Detent's configuration. Every key is shown at its default: to change one, take away the # before it.
# Then switch the radio off and on, or type "sudo systemctl restart ${SERVICE}".`;

/** The documented configuration with its keys made comments, so that a later version's defaults still apply. */
export function starterConfiguration(documented: string): string {
  return documented.replace(/^(#.*\r?\n)+/, `${STARTER_HEAD}\n`).replace(/^(?=\w)/gm, '#');
}
