import type { CodeWords, RUN_CODES } from '../../model/finding-codes.js';

export const runFindings = {
  'duplicate-row': {
    title: 'A record appears more than once',
    remedy: 'Nothing to do: the rows agree and count as one.',
  },
  'conflicting-rows': {
    title: 'Rows for one record disagree',
    remedy: 'Keep the right row and delete the other.',
  },
  'conflicting-profiles': {
    title: 'Rows give one user different profiles',
    remedy:
      'The first value is used. If the column is a nickname within the group, map it with --map name_card=COLUMN.',
  },
  'record-gone': {
    title: 'The source marks a record as gone',
    remedy: 'Nothing to do: dissolved groups and former members are not migrated.',
  },
  'undeclared-group': {
    title: "Members belong to a group that is not in the source's group list",
    remedy: 'Add the group to the list of groups.',
  },
  'group-not-found': {
    title: 'A group named by --groups is not in the source',
    remedy: 'Correct the id in the --groups file.',
  },
  'user-not-found': {
    title: 'An account named by --users is not in the source',
    remedy: 'Correct the id in the --users file.',
  },
  'list-incomplete': {
    title: 'A member list is unknown or incomplete',
    remedy:
      'The listed members are migrated, and only those marked as gone are removed. Export or read the group again to get the rest.',
  },
  'several-owners': {
    title: 'A group has several owners',
    remedy: 'Keep one owner, or use --fix owners: the first stays and the rest become admins.',
  },
  'owner-added': {
    title: 'An owner is missing from the member rows',
    remedy: 'Nothing to do: the owner is added as a member.',
  },
  'owner-needed': {
    title: 'A group has no owner, and the target needs one',
    remedy: 'Name an owner, or use --fix owners to pick the earliest admin, or else the earliest member.',
  },
  'owner-left': {
    title: 'An owner left, and no new owner is named',
    remedy: 'Name a new owner in the source, or sync with --prune --fix owners to pick one.',
  },
  'owner-invalid': {
    title: "A group's owner has an error",
    remedy: "Correct the owner's record. The group is not created without its owner.",
  },
  'admin-unsupported': {
    title: 'A group has an admin, but its type does not support admins',
    remedy:
      'They join as an ordinary member. To keep admins, set group_type to public before the group is created, with join_policy closed (on iFlytek, approval).',
  },
  'mute-unsupported': {
    title: 'A group has a muted member, but its type does not support mutes',
    remedy:
      'They join unmuted. To keep mutes, set group_type to public and join_policy to closed before the group is created.',
  },
  'type-unsupported': {
    title: 'The target cannot import members into this group type',
    remedy: 'Change group_type.',
  },
  'policy-unsupported': {
    title: 'The group type cannot enforce the join policy',
    remedy: 'Review who can join these groups. Where the target offers a type that enforces it, change group_type.',
  },
  'time-in-future': {
    title: 'A time is in the future',
    remedy: 'Correct it, check --timezone, or use --fix times to move it to the nearest valid time.',
  },
  'join-before-creation': {
    title: 'A member joined before the group was created',
    remedy: 'Correct either time, or use --fix times to move the join time to just after the group was created.',
  },
  'text-too-long': {
    title: "Text is over the target's limit",
    remedy: 'Shorten it, use --fix text to cut it, or raise limits.text in the config file if your plan allows more.',
  },
  'names-made-equal': {
    title: 'Different group names become the same when they are cut',
    remedy: 'Shorten these names in the source, so that users can tell the groups apart.',
  },
  'avatar-not-url': {
    title: 'An avatar is not an http or https address',
    remedy:
      'It is kept as it is, and apps may not show it. Complete relative paths with --base-url URL; for any other image, upload it and give its address.',
  },
  'id-refused': {
    title: 'The target refuses an id',
    remedy: 'Change the id, or use --fix ids for a stable replacement; ids.csv lists each one.',
  },
  'id-unusual': {
    title: 'An id has characters that the target may refuse',
    remedy: 'Try these ids in a pilot with --groups before the cut-over.',
  },
  'id-collision': {
    title: 'Two ids would be one account or group on the target',
    remedy: 'Change one id, or use --fix ids for a stable replacement; ids.csv lists each one.',
  },
  'id-differs-by-case': {
    title: 'Ids differ only by case',
    remedy: 'They stay separate accounts. Check that they are different people.',
  },
  'group-too-large': {
    title: "A group is over the target's member cap",
    remedy: 'Split the group, or raise limits.count in the config file if your plan allows more.',
  },
  'capacity-changed': {
    title: "The target does not allow a group's capacity",
    remedy: 'The nearest allowed capacity is used. Raise limits.count in the config file if your plan allows more.',
  },
  'plan-limit': {
    title: 'A count is over the limit of common plans',
    remedy: "Check your plan with the vendor, then set limits.count in the config file to your plan's limit.",
  },
  'cannot-change': {
    title: 'The target does not support a change',
    remedy: "The target keeps its current value. The vendor's API cannot change it.",
  },
  'needs-sync': {
    title: 'A record changed since it was imported',
    remedy: 'import only adds what is missing. Run sync to apply the change.',
  },
  'not-ours': {
    title: 'A record is no longer in the source, but im-migrate did not create it',
    remedy: 'It stays on the target. If you do not want it there, remove it by hand.',
  },
  'now-left-out': {
    title: 'An earlier run wrote a member or a group that is now left out',
    remedy:
      'Sync removes such a member only with --prune, and an owner only when the group has a new owner: name one, or add --fix owners. It dissolves such a group only with --prune-groups.',
  },
  'group-kept': {
    title: 'A group is no longer in the source, but stays on the target',
    remedy: 'To dissolve it, run sync --prune-groups.',
  },
  conflict: {
    title: 'A record was changed both in the source and on the target',
    remedy:
      'If the target is right, do nothing, or run verify --accept. If the source is right, run verify --repair --groups FILE.',
  },
  'owner-kept': {
    title: 'An adopted group seems to have been handed over',
    remedy:
      "It keeps its current owner. verify --repair hands it over to the source's owner; verify --accept accepts the current owner.",
  },
  'checkpoint-restored': {
    title: 'The checkpoint is older than the last run',
    remedy: 'im-migrate checks it against the target before using it. Run verify to list the differences.',
  },
  'work-undone': {
    title: 'Planned work is unfinished',
    remedy: 'Run the import or sync again.',
  },
  'group-has-messages': {
    title: 'A group that would be dissolved has messages',
    remedy: 'The messages are deleted with the group. To keep the group, list only the other groups in --groups.',
  },
  'empty-source': {
    title: 'The source is empty',
    remedy: 'Check the export and the --groups file. An empty source is never read as "remove everything".',
  },
  'source-unread': {
    title: 'Part of a live source could not be read',
    remedy: 'Run again. Until that part is read, no record that may be in it counts as removed.',
  },
  'group-exists': {
    title: 'A group exists on the target, but was not created with this checkpoint',
    remedy:
      'Run again with --adopt to take it over, and add --reclaim if im-migrate created it. Or give the source group another id.',
  },
  'namesake-exists': {
    title: 'The owner already has another group with the same name',
    remedy: 'That group is not changed, and a new group is created. To take it over instead, use --adopt.',
  },
  'group-doubled': {
    title: 'A group seems to have been created twice, after a call that got no reply',
    remedy:
      "Check the second group, and dissolve it in the vendor's console. Raise limits.seconds.settle to wait longer for such calls.",
  },
  'write-failed': {
    title: 'The target refused a record, or did not keep it',
    remedy: 'Fix the cause and run the same command again to retry the failed records.',
  },
  'target-missing': {
    title: 'A record is missing from the target',
    remedy: 'Run verify --repair to restore it, or verify --accept to accept the difference.',
  },
  'target-different': {
    title: 'A value differs on the target',
    remedy: 'Run verify --repair to restore it, or verify --accept to accept the difference.',
  },
  'target-extra': {
    title: 'A group has a member that im-migrate did not add',
    remedy: 'Members who joined on their own are kept. Remove them by hand, or accept them with verify --accept.',
  },
  'target-unread': {
    title: 'Part of the target could not be read',
    remedy: 'Run the same command again.',
  },
  'group-spared': {
    title: 'Other users have joined a group since it was created',
    remedy: 'The group is kept. Add --force to dissolve it anyway.',
  },
  'group-held': {
    title: 'A group would lose over half of its members, and is held back',
    remedy: 'Check the source. If the change is real, sync once with --max-removals.',
  },
  'removal-withheld': {
    title: 'A member or a group is not removed, because the source may be incomplete or wrong',
    remedy: 'It will be removed when the source is complete and correct, or marks it as gone.',
  },
  'account-left': {
    title: 'A user is no longer in the source, but their account remains on the target',
    remedy:
      'im-migrate never deletes accounts. Block or delete it with the vendor. With --report, left-accounts.csv lists all such accounts.',
  },
  'added-again': {
    title: 'A member is added again, because the result of an earlier call is unknown',
    remedy: 'If a moderator removed them in the meantime, remove them again.',
  },
  'may-stay-open': {
    title: 'A group became more private in the source, but may still be open on the target',
    remedy: "Check in the vendor's console who can join it. The vendor's API cannot change a group's type.",
  },
  'unclear-friendship': {
    title: 'It is not clear whether a friend row applies to both users',
    remedy:
      'Add --friendship mutual if one row makes both users friends, or --friendship directed if each side has its own row.',
  },
  'one-way-friend': {
    title: 'A friendship is listed in one direction only',
    remedy: 'If such rows apply to both users, use --friendship mutual.',
  },
  'friend-blocked': {
    title: 'A block prevents a friendship',
    remedy: 'Nothing to do: two users are not made friends if one blocks the other.',
  },
  'self-contact': {
    title: 'A user is on their own friend list or block list',
    remedy: 'Nothing to do: the row is left out.',
  },
  'list-too-long': {
    title: 'A friend list or block list is longer than the target allows',
    remedy:
      'Shorten it. If your plan allows more, set limits.count.friendsPerUser or blocksPerUser in the config file.',
  },
  'contacts-unread': {
    title: 'Friends or blocks were not read in this run',
    remedy: 'Give the file or table that contains them. If their columns were not recognised, name them with --map.',
  },
  'history-unread': {
    title: 'Message history is not read in this run',
    remedy:
      'Give the file or table that contains the messages. If their columns were not recognised, name them with --map.',
  },
  'history-too-old': {
    title: "Messages are older than the target's retention period",
    remedy: 'To keep them, extend the retention of your plan before the first import, and set --history-days to match.',
  },
  'history-hidden': {
    title: 'Members will not see the messages from before they joined',
    remedy: "Give each member's join time, or let members see earlier history in the vendor's console.",
  },
  'history-closed': {
    title: "Some of a group's history can no longer be imported",
    remedy:
      'These messages cannot be added to this group. If im-migrate created the group, and the source has everything that you need, roll it back with --groups and import it again. That deletes everything that is now in the group.',
  },
  'message-unplaced': {
    title: 'Messages belong to a group or conversation that is not in the source',
    remedy:
      'Nothing to do if it was deleted. Otherwise give the table that contains it, or check which column is mapped.',
  },
  'message-withdrawn': {
    title: 'A message was recalled, deleted or changed in the source after it was imported',
    remedy: 'It stays on the target. To remove it, recall it there.',
  },
} satisfies Record<(typeof RUN_CODES)[number], CodeWords>;
