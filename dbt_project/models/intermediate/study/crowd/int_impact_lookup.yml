models:
  - name: int_impact_lookup
    config:
      post_hook: "{{ store_estimate_impact(this) }}"
