#!/usr/bin/env node
// `--verbose` prints the stack of an unexpected error, which needs the bundle's source maps.
if (process.argv.includes('--verbose')) process.setSourceMapsEnabled(true);

// Left alone, V8 lets the heap grow to four times what is in use before it collects. Changing a flag slows the loading
// of Node's own modules, so this waits until the start-up is over.
setTimeout(() => require('node:v8').setFlagsFromString('--heap-growing-percent=15'), 300).unref();

require('../dist/bundle/main.cjs').main(process.argv);
