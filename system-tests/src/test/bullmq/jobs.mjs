// Runs delayed, retried and concurrent jobs on the node at the given port. It fails if one of them goes wrong.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue, QueueEvents, Worker } from 'bullmq';

const options = { connection: { host: '127.0.0.1', port: Number(process.argv[2]) } };
const queue = new Queue('work', options);
const events = new QueueEvents('work', options);
await events.waitUntilReady();

const runs = new Map();
let active = 0;
let mostActive = 0;

async function work(job) {
  runs.set(job.id, (runs.get(job.id) ?? 0) + 1);
  if (job.name === 'doomed' || (job.name === 'flaky' && runs.get(job.id) < 3)) {
    throw new Error('no luck');
  }
  mostActive = Math.max(mostActive, ++active);
  await sleep(20);
  active--;
  return job.name === 'delayed' ? Date.now() : job.data.n * 2;
}

const added = Date.now();
const delayed = await queue.add('delayed', {}, { delay: 700 });
const flaky = await queue.add('flaky', { n: 21 }, { attempts: 5, backoff: { type: 'exponential', delay: 20 } });
const doomed = await queue.add('doomed', {}, { attempts: 2 });
const many = await queue.addBulk(
  Array.from({ length: 200 }, (_, n) => ({ name: 'plain', data: { n }, opts: { priority: n % 3 } })),
);
const workers = [1, 2, 3].map(() => new Worker('work', work, { ...options, concurrency: 8 }));

const finished = (job) => job.waitUntilFinished(events, 60_000);
assert.ok((await finished(delayed)) >= added + 700);
assert.equal(await finished(flaky), 42);
assert.equal(runs.get(flaky.id), 3);
await assert.rejects(finished(doomed), /no luck/);
assert.equal(runs.get(doomed.id), 2);
for (const job of many) {
  assert.equal(await finished(job), job.data.n * 2);
  assert.equal(runs.get(job.id), 1);
}
assert.ok(mostActive > 1);
assert.equal((await queue.getWorkers()).length, 3);
assert.deepEqual(await queue.getJobCounts('completed', 'failed', 'active'), { completed: 202, failed: 1, active: 0 });

await Promise.all([...workers, events, queue].map((each) => each.close()));
console.log('all jobs ran');
