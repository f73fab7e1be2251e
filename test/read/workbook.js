import { crc32, deflateRawSync } from 'node:zlib';

function littleEndian(...fields) {
  return Buffer.concat(
    fields.map(([size, value]) => {
      const bytes = Buffer.alloc(size);
      bytes.writeUIntLE(value, 0, size);
      return bytes;
    }),
  );
}

export function zip(parts) {
  const files = [];
  const index = [];
  let offset = 0;
  for (const [path, text] of Object.entries(parts)) {
    const [name, data] = [Buffer.from(path), Buffer.from(text)];
    const packed = deflateRawSync(data);
    const common = littleEndian(
      [2, 20],
      [2, 0],
      [2, 8],
      [4, 0],
      [4, crc32(data)],
      [4, packed.length],
      [4, data.length],
      [2, name.length],
      [2, 0],
    );
    files.push(Buffer.concat([littleEndian([4, 0x04034b50]), common, name, packed]));
    index.push(littleEndian([4, 0x02014b50], [2, 20]), common, Buffer.alloc(10), littleEndian([4, offset]), name);
    offset += files.at(-1).length;
  }
  const directory = Buffer.concat(index);
  const end = littleEndian(
    [4, 0x06054b50],
    [4, 0],
    [2, files.length],
    [2, files.length],
    [4, directory.length],
    [4, offset],
    [2, 0],
  );
  return Buffer.concat([...files, directory, end]);
}

export const STYLE = { date: 1, chineseDate: 2, padded: 3, given: 4 };

/** A cell is text, a number, null for none, or `{ attributes, xml }`. A sheet is its rows, or `{ rows, state, after }`. */
export function workbook(
  sheets,
  { from1904 = false, format = 'General', uncomputed = false, main = 'xl/workbook.xml' } = {},
) {
  const [folder, file] = main.split('/');
  const strings = [];
  const cell = (value, reference) => {
    if (value === null) return '';
    if (typeof value === 'string') return `<c r="${reference}" t="s"><v>${strings.push(value) - 1}</v></c>`;
    return `<c r="${reference}" ${value.attributes ?? ''}>${value.xml ?? `<v>${value}</v>`}</c>`;
  };
  const row = (cells, at) =>
    `<row r="${at + 1}">${cells.map((value, column) => cell(value, `${'ABCDEFGH'[column]}${at + 1}`)).join('')}</row>`;
  const list = Object.entries(sheets).map(([name, sheet]) => ({
    name,
    ...(Array.isArray(sheet) ? { rows: sheet } : sheet),
  }));
  const parts = list.map(({ rows, after = '' }, at) => [
    `${folder}/worksheets/sheet${at}.xml`,
    `<worksheet><sheetData>${rows.map(row).join('')}</sheetData>${after}</worksheet>`,
  ]);
  const names = list.map(({ name, state = 'visible' }, at) => `<sheet name="${name}" state="${state}" r:id="r${at}"/>`);
  const links = list.map(
    (_, at) => `<Relationship Id="r${at}" Type="x/worksheet" Target="worksheets/sheet${at}.xml"/>`,
  );
  return zip({
    ...Object.fromEntries(parts),
    '_rels/.rels': `<Relationships><Relationship Id="r" Type="x/officeDocument" Target="/${main}"/></Relationships>`,
    [main]: `<workbook><workbookPr date1904="${Number(from1904)}"/><sheets>${names.join('')}</sheets>
      <calcPr fullCalcOnLoad="${Number(uncomputed)}"/></workbook>`,
    [`${folder}/_rels/${file}.rels`]: `<Relationships>${links.join('')}</Relationships>`,
    [`${folder}/sharedStrings.xml`]: `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
    [`${folder}/styles.xml`]: `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy&quot;年&quot;m&quot;月&quot;d&quot;日&quot;"/>
      <numFmt numFmtId="165" formatCode="00000"/><numFmt numFmtId="166" formatCode="${format.replaceAll('<', '&lt;').replaceAll('"', '&quot;')}"/></numFmts>
      <cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/></cellXfs></styleSheet>`,
  });
}
