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
    remedy: 'The first value is used. If the column holds a nickname in the group, map it with --map name_card=COLUMN.',
  },
  'record-gone': {
    title: 'The source marks a record as gone',
    remedy: 'Nothing to do: dissolved groups and former members are not migrated.',
  },
  'undeclared-group': {
    title: 'Members belong to a group that the source does not declare',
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
      'The members at hand are migrated, and only those marked as gone are removed. Export or read the group again to get the rest.',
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
    remedy: 'Name an owner, or use --fix owners to pick the earliest admin, else the earliest member.',
  },
  'owner-left': {
    title: 'An owner left with no successor',
    remedy: 'Name a new owner in the source, or sync with --prune --fix owners to pick one.',
  },
  'owner-invalid': {
    title: "A group's owner has an error",
    remedy: "Correct the owner's record. The group is not made without its owner.",
  },
  'admin-unsupported': {
    title: 'An admin is in a group type that has none',
    remedy:
      'They join as an ordinary member. To keep admins, set group_type to public before the group is made, with join_policy closed (on iFlytek, approval).',
  },
  'mute-unsupported': {
    title: 'A muted member is in a group type that has no mutes',
    remedy:
      'They join unmuted. To keep mutes, set group_type to public and join_policy to closed before the group is made.',
  },
  'type-unsupported': {
    title: 'The target takes no imported members in this group type',
    remedy: 'Change group_type.',
  },
  'policy-unsupported': {
    title: 'The group type cannot enforce the join policy',
    remedy: 'Review who can join these groups. Where the target offers a type that enforces it, change group_type.',
  },
  'time-in-future': {
    title: 'A time lies in the future',
    remedy: 'Correct it, check --timezone, or use --fix times to move it to the nearest valid time.',
  },
  'join-before-creation': {
    title: 'A member joined before the group was made',
    remedy: 'Correct either time, or use --fix times to move the join to just after the creation.',
  },
  'text-too-long': {
    title: "Text is over the target's limit",
    remedy: 'Shorten it, use --fix text to cut it, or raise limits.text in the config file if your plan allows more.',
  },
  'names-made-equal': {
    title: 'Cutting gives groups with different names the same name',
    remedy: 'Shorten these names in the source, so that people can tell the groups apart.',
  },
  'avatar-not-url': {
    title: 'An avatar is not an http or https address',
    remedy:
      'It is kept as it is, and apps may not show it. Complete relative paths with --base-url URL; upload any other image, and give its address.',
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
    title: "A group's capacity does not suit the target",
    remedy: 'The nearest capacity that fits is used. Raise limits.count in the config file if your plan allows more.',
  },
  'plan-limit': {
    title: 'A count is over the limit of common plans',
    remedy: "Check your plan with the vendor, then set limits.count in the config file to the plan's figure.",
  },
  'cannot-change': {
    title: 'The target cannot take a change',
    remedy: 'The target keeps the value that it has. No call can alter it.',
  },
  'needs-sync': {
    title: 'A record changed since it was imported',
    remedy: 'import only adds what is missing. Run sync to apply the change.',
  },
  'not-ours': {
    title: 'Something left the source that this tool did not write',
    remedy: 'It stays on the target. Remove it by hand if it should go.',
  },
  'now-left-out': {
    title: 'An earlier run wrote a member or a group that is now left out',
    remedy:
      'Sync removes such a member only with --prune, and an owner only once there is another: name one, or add --fix owners. It dissolves such a group only with --prune-groups.',
  },
  'group-kept': {
    title: 'A group left the source, and stays on the target',
    remedy: 'sync --prune-groups dissolves it.',
  },
  conflict: {
    title: 'The source and people on the target both changed a record',
    remedy:
      'If the target is right, do nothing, or run verify --accept. If the source is, run verify --repair --groups FILE.',
  },
  'owner-kept': {
    title: 'An adopted group seems to have been handed over',
    remedy: "It keeps its owner. verify --repair gives it to the source's owner; verify --accept takes it as intended.",
  },
  'checkpoint-restored': {
    title: 'The checkpoint is older than the last run',
    remedy: 'The target is read before the checkpoint is trusted. Run verify to list what differs.',
  },
  'work-undone': {
    title: 'Work that was planned has not been done',
    remedy: 'Run the import or sync again.',
  },
  'group-has-messages': {
    title: 'A group that would be dissolved holds messages',
    remedy: 'They go with the group. To keep it, name the other groups with --groups.',
  },
  'empty-source': {
    title: 'The source is empty',
    remedy: 'Check the export and the --groups file. An empty source is never read as "remove everything".',
  },
  'source-unread': {
    title: 'Part of a live source could not be read',
    remedy: 'Run again. Until it is read, nothing that it may hold counts as removed.',
  },
  'group-exists': {
    title: 'The target has a group that this checkpoint did not make',
    remedy:
      'Run again with --adopt to take it over, and add --reclaim if this tool made it. Or give the source group another id.',
  },
  'namesake-exists': {
    title: 'The owner already has another group of the same name',
    remedy: 'It is left alone, and a new group is made. --adopt would take it over instead.',
  },
  'group-doubled': {
    title: 'A create call that was given up for lost seems to have made a second group',
    remedy:
      "Look at the second group, and dissolve it in the vendor's console. Raise limits.seconds.settle to wait longer for such calls.",
  },
  'write-failed': {
    title: 'The target refused a record, or did not keep it',
    remedy: 'Mend the cause and run the same command again: failed records are tried anew.',
  },
  'target-missing': {
    title: 'A record is missing from the target',
    remedy: 'verify --repair restores it; verify --accept takes it as intended.',
  },
  'target-different': {
    title: 'A value differs on the target',
    remedy: 'verify --repair restores it; verify --accept takes it as intended.',
  },
  'target-extra': {
    title: 'A group has a member that this tool did not add',
    remedy:
      'People who joined on their own are left alone. Remove them by hand, or take them as intended with verify --accept.',
  },
  'target-unread': {
    title: 'Part of the target could not be read',
    remedy: 'Run the same command again.',
  },
  'group-spared': {
    title: 'Others have joined a group since it was made',
    remedy: 'The group stays. Add --force to dissolve it all the same.',
  },
  'group-held': {
    title: 'A group would lose over half of its members, and is held back',
    remedy: 'Check the source. If the change is real, sync once with --max-removals.',
  },
  'removal-withheld': {
    title: 'A member or a group is not removed, as the source is in doubt',
    remedy: 'It goes once the source is whole and right, or marks it as gone.',
  },
  'account-left': {
    title: 'A user left the source, and their account remains on the target',
    remedy:
      'This tool never deletes an account. Block or delete it with the vendor; --report lists all in left-accounts.csv.',
  },
  'added-again': {
    title: 'A member is added again, as the outcome of an earlier call is unknown',
    remedy: 'If a moderator removed them in the meantime, remove them again.',
  },
  'may-stay-open': {
    title: 'A group turned more private in the source than its type allows on the target',
    remedy: "Check who can join it with the vendor. No call changes a group's type.",
  },
  'unclear-friendship': {
    title: 'It is not clear whether a row of friends stands for both people',
    remedy:
      'Add --friendship mutual if one row makes both people friends, or --friendship directed if each side has its own row.',
  },
  'one-way-friend': {
    title: 'A friendship holds in one direction only',
    remedy: 'If such rows stand for both people, use --friendship mutual.',
  },
  'friend-blocked': {
    title: 'A block wins against a friendship',
    remedy: 'Nothing to do: two people with a block between them are not made friends.',
  },
  'self-contact': {
    title: 'A user is on their own list',
    remedy: 'Nothing to do: the row is left out.',
  },
  'list-too-long': {
    title: 'A list of friends or blocks is longer than the target allows',
    remedy:
      'Shorten it. If your plan allows more, set limits.count.friendsPerUser or blocksPerUser in the config file.',
  },
  'contacts-unread': {
    title: 'Friends or blocks were not read in this run',
    remedy: 'Give the file or table that holds them. If their columns were not recognised, name them with --map.',
  },
  'history-unread': {
    title: 'Message history is not read in this run',
    remedy:
      'Give the file or table that holds the messages. If their columns were not recognised, name them with --map.',
  },
  'history-too-old': {
    title: 'Messages are older than the target keeps them',
    remedy: 'To keep them, extend the retention of your plan before the first import, and give it with --history-days.',
  },
  'history-hidden': {
    title: 'Members will not see the messages from before they joined',
    remedy: "Give each member's join time, or let members see earlier history in the vendor's console.",
  },
  'history-closed': {
    title: 'A group can no longer take some of its history',
    remedy:
      'Nothing can add these messages to this group. If this tool made it, and the source has all that matters, you can roll it back with --groups and import it again. That destroys what it holds now.',
  },
  'message-unplaced': {
    title: 'Messages name a group or conversation that the source does not have',
    remedy: 'Nothing to do if it was deleted. Otherwise give the table that holds it, or check which column is mapped.',
  },
  'message-withdrawn': {
    title: 'A message was recalled, deleted or changed in the source after it was imported',
    remedy: 'It stays on the target. If it must go, recall it there.',
  },
} satisfies Record<(typeof RUN_CODES)[number], CodeWords>;
