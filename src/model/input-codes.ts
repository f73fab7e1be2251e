/** Findings that reading raises. The codes are public: add, never rename. */
export const INPUT_CODES = {
  'file-unreadable': {
    title: 'A file cannot be read',
    remedy: 'Check the path and its permissions.',
  },
  'file-changed': {
    title: 'A file changed while it was being read',
    remedy: 'Write the export under another name, rename it when it is whole, and run again.',
  },
  'missing-id': {
    title: 'A record has no id',
    remedy: 'Fill in the id, or leave the record out with --skip-invalid.',
  },
} as const;
