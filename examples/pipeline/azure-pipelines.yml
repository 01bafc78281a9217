# Fails a pull request on drift, as a branch policy's build validation. docs/guides/pipelines.md has the repository's layout.
trigger: none
pool:
  vmImage: ubuntu-latest

steps:
  - task: UseNode@1
    inputs:
      version: 20.x
  - script: npm install --global ./tools/revdsc.tgz
    displayName: Install revdsc
  - script: revdsc test current --desired desired -o drift.xml
    displayName: Test for drift
  - task: PublishTestResults@2
    condition: succeededOrFailed()
    inputs:
      testResultsFormat: JUnit
      testResultsFiles: drift.xml
