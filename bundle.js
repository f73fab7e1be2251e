// Bundles the command. Node would take longer to load its 500 modules than a small dry run takes to do its work.
// Each dynamic import stays a file of its own, which loads only when it is needed. The library is not bundled.
import { readdirSync, readFileSync } from 'node:fs';
import { build } from 'rolldown';

/** The packages that every run needs. All others load from node_modules, on demand. */
const BUNDLED = ['commander', 'csv-parse', 'get-east-asian-width', 'p-limit', 'postgres-array', 'yocto-queue', 'zod'];
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const EXTERNAL = Object.keys(dependencies).filter((name) => !BUNDLED.includes(name));

function licenceOf(name) {
  const file = readdirSync(`node_modules/${name}`).find((one) => /^licen[cs]e/i.test(one));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
}

const licences = {
  name: 'licences',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'LICENSES.txt', source: BUNDLED.map(licenceOf).join('\n\n') });
  },
};

await build({
  input: './dist/cli/main.js',
  platform: 'node',
  external: (id) => EXTERNAL.includes(id.split('/')[0]),
  plugins: [licences],
  output: {
    dir: 'dist/bundle',
    cleanDir: true,
    // CommonJS loads faster than ES modules do.
    format: 'cjs',
    strict: true,
    // All that `--help` needs goes into one file.
    codeSplitting: { groups: [{ name: 'start', tags: ['$initial'] }] },
    entryFileNames: '[name].cjs',
    chunkFileNames: '[name]-[hash].cjs',
    minify: true,
    comments: false,
    sourcemap: true,
    sourcemapExcludeSources: true,
  },
});
