// Reading messages from an im-migrate export. These texts must never quote a message's content.

export const historyExport = {
  extraCells: 'The row of a message has more cells than the header has columns',
  unreadable: ({ field }: { field: string }) => `The ${field} of the message cannot be read as text`,
  unknownType: ({ types }: { types: string[] }) => `The message_type of the message is not one of ${types.join(', ')}`,
};
