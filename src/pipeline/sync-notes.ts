import type { HeldRecords } from '../check/context.js';
import type { Settings } from '../config/options.js';
import { generalRemedy, say } from '../lang/say.js';
import { CONTACT_LISTS } from '../model/contacts.js';
import type { Finding } from '../model/findings.js';
import type { ContactKind, Field } from '../model/records.js';
import type { Recorder } from '../report/recorder.js';
import { type TopicAndFinding, topicOf } from '../state/checkpoint/open-findings.js';
import type { Sql } from '../state/database.js';
import { Spool } from '../state/scratch/scratch.js';
import type { LoadedSource } from './load-source.js';
import { noteNews } from './news.js';
import type { OpenTarget } from './open-target.js';

const LONGEST_VALUE = 200;

/** Collects the findings to report once. They wait on temporary disk until the plan has passed the brakes. */
export class SyncNotes implements HeldRecords {
  /** How many records are held back for an error of their own, in whole or in part. */
  heldRecords = 0;
  /** The users with a postponed removal. They may not have left the source at all. */
  readonly postponedUsers = new Set<string>();
  private readonly news: Spool<Finding>;
  private readonly open: Spool<TopicAndFinding>;
  /** Rows without ids can only be told apart by counting them. */
  private readonly repeats = new Map<string, number>();

  constructor(
    scratch: Sql,
    private readonly source: Pick<LoadedSource, 'unclear' | 'newColumns' | 'contacts'>,
  ) {
    scratch.exec('DROP TABLE IF EXISTS planned_news; DROP TABLE IF EXISTS planned_standing');
    this.news = new Spool(scratch, 'planned_news');
    this.open = new Spool(scratch, 'planned_standing');
    for (const finding of source.newColumns) this.noteOpen(finding, `new-column ${finding.value}`);
  }

  reportOnce(finding: Finding): void {
    this.news.add(finding, 0);
  }

  noteOpen(finding: Finding, topic: string = topicOf(finding)): void {
    if (finding.code === 'removal-withheld' && finding.user_id) this.postponedUsers.add(finding.user_id);
    this.open.add([topic, finding], 0);
  }

  unclear(groupKey: string | undefined, userKey: string | undefined, otherKey?: string): Finding | undefined {
    return this.source.unclear.size === 0
      ? undefined
      : this.source.unclear.get(JSON.stringify([groupKey, userKey, otherKey]));
  }

  add(errors: [Finding, Field | undefined][], given?: ContactKind | 'message'): void {
    const contactKind = given === 'message' ? undefined : given;
    this.heldRecords++;
    for (const [error, field] of errors) {
      const { code, group_id, user_id, other_id, message: cause, remedy = generalRemedy(code) } = error;
      const kind = contactKind ?? (group_id === undefined ? 'user' : user_id === undefined ? 'group' : 'member');
      const lacksId = contactKind
        ? !other_id
        : error.field?.endsWith('_id') && error[error.field as 'group_id'] === undefined;
      const record =
        given === 'message' || lacksId || (group_id ?? user_id) === undefined
          ? undefined
          : ({ kind, group_id, user_id, other_id } as const);
      const message = say('plan.held.record', { record, field, cause });
      const topic = topicOf(error);
      const repeat = record ? 0 : (this.repeats.get(topic) ?? 0) + 1;
      if (!record) this.repeats.set(topic, repeat);
      const value = error.value?.slice(0, LONGEST_VALUE).toWellFormed();
      this.noteOpen({ ...error, message, remedy, value, held: true }, `${topic} ${repeat}`);
    }
  }

  /** Saves the findings in the checkpoint. The new ones are reported at the end of the run. */
  save({ checkpoint, only }: OpenTarget, ledger: Recorder, settings: Settings): void {
    const { outstanding, openFindings } = checkpoint;
    noteNews(checkpoint, this.news);
    const isUnjudged = (finding: Finding): boolean =>
      (finding.code === 'removal-withheld' || finding.code === 'group-held') && !this.prunes(settings, finding);
    openFindings.replace(this.open, { groupKeys: only ? [...only] : null, isUnjudged }, (topic, finding) =>
      outstanding.addNewFinding(ledger.withRowKey(finding), topic),
    );
  }

  /** Whether this run prunes the kind of record that a finding is about. Only then can it close the finding. */
  private prunes({ prune, pruneGroups, pruneBlocks }: Settings, { code, user_id, other_id, field }: Finding): boolean {
    if (other_id === undefined) return !!(user_id !== undefined || code === 'group-held' ? prune : pruneGroups);
    const kind = field === CONTACT_LISTS.block ? 'block' : 'friend';
    return !!(kind === 'block' ? pruneBlocks : prune) && !!this.source.contacts?.stated.includes(kind);
  }
}
