import { placeOf } from '../format.js';

export const common = {
  verbatim: ({ text }: { text: string }) => text,
  sentences: ({ parts }: { parts: string[] }) => parts.join(' '),
  located: (at: { file?: string; line?: number; message: string }) =>
    [placeOf(at), at.message].filter(Boolean).join(': '),
  systemError: ({ text }: { text: string; code?: string; path?: string }) => text,
  inRow: ({ message, key }: { message: string; key: string[] }) => `${message} (row ${key.join(', ')})`,
  interrupted: 'Interrupted; progress is saved',
  resume: 'Run the same command again to resume.',
  runAgain: 'Run the same command again.',
  noMessages: 'a group without messages cannot have unread messages',
};
