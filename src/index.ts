import { CATALOGUES } from './lang/words.js';
import { zh } from './lang/zh/index.js';
import type { Finding as UnwordedFinding } from './model/findings.js';
import type { Worded } from './model/message.js';
import type { Question as UnwordedQuestion } from './model/questions.js';
import type { Progress as UnwordedProgress, Result as UnwordedResult } from './model/result.js';

// Each call may ask for another language, and `status` cannot wait for one to load.
CATALOGUES.zh = zh;

export { type DoctorResult, doctor } from './commands/doctor.js';
export { exportData } from './commands/export.js';
export { importData, sync } from './commands/import.js';
export { type InitOptions, type InitResult, init } from './commands/init.js';
export { rollback } from './commands/rollback.js';
export { startSandbox } from './commands/sandbox.js';
export { type CheckpointStatus, status } from './commands/status.js';
export { verify } from './commands/verify.js';
export type { Options } from './config/options.js';
export type { Language } from './lang/language.js';
export { MigrationError } from './model/errors.js';
export type { FindingCode } from './model/findings.js';
export type { Block, Friend, Group, Member, User } from './model/records.js';
export type { Change, Status, Vendor } from './model/result.js';
export type { Sandbox, SandboxOptions } from './sandbox/index.js';

// A program gets sentences, in the language of the `lang` option.
export type Finding = Worded<UnwordedFinding>;
export type Progress = Worded<UnwordedProgress>;
export type Question = Worded<UnwordedQuestion>;
export type Result = Worded<UnwordedResult>;
