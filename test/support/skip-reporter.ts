/** Says which tests were skipped and why. With BEAMFENCE_NO_SKIPS set, a skip fails the run. */
export default class SkipReporter {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    for (const test of skipped.filter((each) => each.result().note))
      console.log(`skipped: ${test.fullName} (${test.result().note})`);
    if (skipped.length > 0 && process.env.BEAMFENCE_NO_SKIPS) {
      console.error(`${skipped.length} skipped, and BEAMFENCE_NO_SKIPS allows none.`);
      process.exitCode = 1;
    }
  }
}
