import { say } from '../../lang/say.js';
import type { FileLog } from './file-log.js';

const PICTURE_CALL = /(?<![\w"])(?:DISPIMG|IMAGE)\(/i;
const PICTURE_TEXT = /^=@?(?:_xlfn\.)?(?:DISPIMG|IMAGE)\(/i;

export function drawsPicture(formula: string): boolean {
  return PICTURE_CALL.test(formula);
}

/** WPS saves the formula itself as the cell's text, in a workbook and in CSV. */
export function isPictureText(cell: unknown): boolean {
  return typeof cell === 'string' && cell.charCodeAt(0) === 61 && PICTURE_TEXT.test(cell);
}

/** Warns about a picture, and returns the empty text to use for its cell. */
export function withoutPicture(line: number, log: FileLog): string {
  const remedy = say('tables.uploadPicture');
  log.warn('unread-content', 'picture', line, say('tables.picture'), { remedy });
  return '';
}
