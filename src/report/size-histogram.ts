import type { GroupSizes } from '../model/result.js';

const EDGES = [2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 6000, 20_000, 100_000, 2_000_000];
const LARGEST_KEPT = 10;

export class SizeHistogram {
  private readonly buckets: GroupSizes['buckets'];
  private readonly largest: GroupSizes['largest'] = [];

  constructor(private readonly cap: number) {
    const edges = [...new Set([...EDGES, cap])].sort((a, b) => a - b);
    this.buckets = edges.map((to, index) => ({ from: (edges[index - 1] ?? -1) + 1, to, groups: 0 }));
  }

  add(group_id: string, size: number, cap: number): void {
    const { buckets, largest } = this;
    const bucket = buckets.find(({ to }) => size <= to);
    if (bucket) bucket.groups++;
    if (size <= (largest[LARGEST_KEPT - 1]?.size ?? -1)) return;
    largest.push({ group_id, size, cap });
    largest.sort((a, b) => b.size - a.size).splice(LARGEST_KEPT);
  }

  /** The buckets run at least to the cap, so that a chart shows the room that is left. */
  result(): GroupSizes {
    const { cap, largest } = this;
    const reach = Math.max(cap, largest[0]?.size ?? 0);
    return { cap, buckets: this.buckets.filter(({ from }) => from <= reach), largest };
  }
}
