// Preloaded into a measured process. The figure is the kernel's, so it includes SQLite's memory.
process.on('exit', () => process.stderr.write(`\npeak ${process.resourceUsage().maxRSS} KB\n`));
