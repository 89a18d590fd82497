SELECT key AS voyage, fingerprint FROM store.fingerprints WHERE step = 'compare'
