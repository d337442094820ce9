/** The name of the service, and of its user and group. */
export const SERVICE = 'detent';
export const DEVICE_GROUPS = ['audio', 'dialout', 'gpio', 'i2c', 'input'] as const;

export const PROGRAM_FOLDER = '/opt/detent';
export const STATE_FOLDER = '/var/lib/detent';
export const CACHE_FOLDER = '/var/cache/detent';
export const UNIT_PATH = `/etc/systemd/system/${SERVICE}.service`;
export const USERS_PATH = '/etc/sysusers.d/detent.conf';
