/** The variable with the address of a live database. Its name also serves as that input's path. */
export const SERVER = 'SOURCE_DATABASE_URL';
