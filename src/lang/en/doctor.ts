import type { CheckName } from '../../model/doctor.js';
import { count, plural } from './format.js';

export const doctor = {
  checkApp: 'Check the app in the console, and run again.',
  app: {
    accepted: 'accepted',
    granted: 'granted',
    known: 'the host knows this app',
    needsCall: 'not known until a call is accepted',
    setClock:
      "Set this machine's clock, ideally with NTP. It decides which times are in the future and which mutes have ended.",
    clockRight: "matches the time in the vendor's replies",
    needsConnection: 'needs a connection',
    needsVariables: 'needs the variables',
    busy: 'The service is busy or down. Try again later.',
    clockOff: ({ ahead }: { ahead: number }) =>
      `${Math.abs(ahead)} s ${ahead > 0 ? 'ahead of' : 'behind'} the vendor's`,
    latency: ({ ms }: { ms: number }) => `${ms} ms per call`,
    moveNearer: ({ rate, needed }: { rate: number; needed: number }) =>
      `Run from a machine nearer the app's region. ${rate} calls a second need --concurrency ${needed}.`,
    variablesSet: ({ title }: { title: string }) => `set for ${title}`,
    checkProxyToo: 'Check the proxy in HTTPS_PROXY too.',
    answers: ({ host, isProxied }: { host: string; isProxied: boolean }) =>
      `${host} answers, ${isProxied ? 'with HTTPS_PROXY set' : 'with no proxy'}`,
  },
  source: {
    rehearsal: 'a rehearsal reads the sandbox',
    sameApp: 'The source and the target are the same app',
    nameApp: ({ name }: { name: string }) => `Name the source app with ${name} and its other SOURCE_ variables.`,
    noTable: ({ format }: { format: string }) => `${format} has no visible tables`,
    grantSelect: 'Let the user SELECT from the tables.',
    tables: ({ format, tables }: { format: string; tables: number }) => `${format}, with ${plural(tables, 'table')}`,
  },
  checkpoint: {
    unwritable: ({ folder }: { folder: string }) => `${folder} is not a writable folder`,
    nameAnother: 'Make it writable, or choose another path with --state.',
    none: ({ path }: { path: string }) => `none yet; the first import creates ${path}`,
    isFolder: ({ path }: { path: string }) => `${path} is a folder`,
    nameFile: 'Give --state a file name.',
    fits: ({ path }: { path: string }) => `${path} is intact, and belongs to this app`,
    sound: ({ path }: { path: string }) => `${path} is intact; set the variables to check which app it belongs to`,
  },
  disk: {
    inputUnreadable: ({ path, cause }: { path: string; cause: string }) => `the input ${path} cannot be read: ${cause}`,
    unwritable: 'no temporary folder is writable',
    nameFolder: 'Point SQLITE_TMPDIR at a writable folder.',
    freeSome: 'Free some space, or point SQLITE_TMPDIR at a larger disk.',
    room: ({ folder, freeMb, neededMb }: { folder: string; freeMb: number; neededMb: number }) =>
      `${count(freeMb)} MB free in ${folder}, and about ${count(neededMb)} MB needed`,
    passedOver: ({ meant }: { meant: string }) =>
      `${meant} is not used: correct SQLITE_TMPDIR or TMPDIR, or make it a writable folder.`,
  },
  called: ({ call, failure, ms }: { call: string; failure?: string; ms: number }) =>
    `${call}: ${failure ?? 'ok'}, ${ms} ms`,
  verdict: {
    interrupted: 'Interrupted',
    failed: ({ checks }: { checks: CheckName[] }) => `${plural(checks.length, 'check')} failed: ${checks.join(', ')}`,
    passed: ({ warnings, sent, wrote, saved }: { warnings: number; sent: number; wrote: boolean; saved?: string }) => {
      const outcome = warnings > 0 ? `No check failed, with ${plural(warnings, 'warning')}` : 'Every check passed';
      const calls = `${plural(sent, 'call')}${wrote ? '' : ', none of them a write'}`;
      return `${outcome}: ${calls}${saved ? `. The limits are saved in ${saved}` : ''}`;
    },
  },
  screen: {
    checks: ({ title }: { title: string }) => `Checks for ${title}`,
    checkName: ({ check }: { check: CheckName }) => `${check}`,
    limits: 'Limits',
    groupTypes: 'Group types',
    assumptions: 'Assumptions',
    history: 'Message history',
    available: 'available',
    unavailable: 'not available',
    groupType: ({ kind }: { kind: string }) => `type ${kind}`,
    unmeasured: ({ reason }: { reason: string }) => `not measured: ${reason}`,
    assumption: ({ point, detail }: { point: string; detail: string }) => `${point}: ${detail}`,
  },
  outcomes: {
    ok: 'ok',
    warning: 'warning',
    failed: 'failed',
    skipped: 'skipped',
    confirmed: 'confirmed',
    differs: 'differs',
    untested: 'not tested',
  },
};
