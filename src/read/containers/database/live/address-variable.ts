/** The variable with the address of a live database. As a path, it stands for that database. */
export const SERVER = 'SOURCE_DATABASE_URL';
