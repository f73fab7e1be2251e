import { say } from '../lang/say.js';
import { UsageError } from '../model/errors.js';

export type Environment = Readonly<Record<string, string | undefined>>;

export function isLoopback(url: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
}

/** A vendor's settings from the environment. For a live source, names with the prefix SOURCE_ come first. */
export class Variables {
  constructor(
    readonly environment: Environment,
    readonly allowsHttp: boolean,
    private readonly prefix = '',
  ) {}

  /** The name of the variable that is used, for messages. */
  nameOf(name: string): string {
    return this.environment[this.prefix + name]?.trim() ? this.prefix + name : name;
  }

  get(name: string): string | undefined {
    return this.environment[this.nameOf(name)]?.trim() || undefined;
  }

  require(name: string): string {
    const value = this.get(name);
    if (value === undefined) {
      throw new UsageError(say('vendors.variables.unset', { name }), say('vendors.variables.setIt'));
    }
    if (/[^\x21-\x7e]/.test(value)) {
      throw new UsageError(
        say('vendors.variables.notAscii', { name: this.nameOf(name) }),
        say('vendors.variables.copyAgain'),
      );
    }
    return value;
  }

  /** The scheme, host and port to call: the endpoint if one is set, else the region's host. */
  origin(endpointName: string, hosts: Readonly<Record<string, string>>, regionName?: string): string {
    const endpoint = this.get(endpointName);
    if (endpoint === undefined) {
      const regions = Object.keys(hosts);
      const given = regionName && this.get(regionName);
      const region = given ? given.toLowerCase().replace(/[\s_]+/g, '-') : (regions[0] ?? '');
      if (Object.hasOwn(hosts, region)) return `https://${hosts[region]}`;
      throw new UsageError(
        say('vendors.variables.unknownRegion', { name: this.nameOf(regionName ?? '') }),
        say('vendors.variables.useRegion', { regions }),
      );
    }
    const url = URL.parse(endpoint.includes('://') ? endpoint : `https://${endpoint}`);
    const name = this.nameOf(endpointName);
    if (!url || !/^https?:$/.test(url.protocol) || url.href !== `${url.origin}/`) {
      throw new UsageError(say('vendors.variables.notOrigin', { name }), say('vendors.variables.writeOrigin'));
    }
    if (url.protocol === 'http:' && !isLoopback(url) && !this.allowsHttp) {
      throw new UsageError(say('vendors.variables.plainHttp', { name }), say('vendors.variables.useHttps'));
    }
    return url.origin;
  }
}
