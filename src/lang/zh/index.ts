import type { Catalogue } from '../en/index.js';
import { checkpoint } from './checkpoint.js';
import { checks } from './checks.js';
import { cli } from './cli.js';
import { columns } from './columns.js';
import { commands } from './commands.js';
import { common } from './common.js';
import { config } from './config.js';
import { contactTables } from './contact-tables.js';
import { contacts } from './contacts.js';
import { databases } from './databases.js';
import { doctor } from './doctor.js';
import { dumps } from './dumps.js';
import { files } from './files.js';
import { help } from './help.js';
import { history } from './history.js';
import { historyExport } from './history-export.js';
import { iflytek } from './iflytek.js';
import { init } from './init.js';
import { inputFindings } from './input-findings.js';
import { json } from './json.js';
import { messageTables } from './message-tables.js';
import { netease } from './netease.js';
import { plan } from './plan.js';
import { probe } from './probe.js';
import { questions } from './questions.js';
import { report } from './report.js';
import { run } from './run.js';
import { runFindings } from './run-findings.js';
import { sandbox } from './sandbox.js';
import { status } from './status.js';
import { summary } from './summary.js';
import { tables } from './tables.js';
import { tencent } from './tencent.js';
import { terminal } from './terminal.js';
import { values } from './values.js';
import { vendors } from './vendors.js';
import { verdicts } from './verdicts.js';
import { workbooks } from './workbooks.js';

export const zh: Catalogue = {
  common,
  help,
  cli,
  config,
  commands,
  verdicts,
  summary,
  terminal,
  report,
  status,
  checks,
  contacts,
  history,
  historyExport,
  plan,
  run,
  checkpoint,
  vendors,
  tencent,
  iflytek,
  netease,
  sandbox,
  doctor,
  probe,
  files,
  tables,
  workbooks,
  dumps,
  databases,
  values,
  columns,
  contactTables,
  messageTables,
  json,
  questions,
  init,
  findings: { ...inputFindings, ...runFindings },
};
