# .gitlab-ci.yml, for a shell runner tagged lcd-rig that has lcdbench installed.
bthq21603:
  tags: [lcd-rig]
  resource_group: lcd-rig
  timeout: 15 minutes
  script:
    - lcdbench run bthq21603 --rig ft2232h --plan regression --wait
      --baseline baselines/bthq21603.json --out results
  after_script:
    - lcdbench safe --rig ft2232h --wait
  artifacts:
    when: always
    paths: [results]
    reports:
      junit: [results/junit.xml, results/compare.xml]
