"""The fleet's exceedance rates and calibration: Van Hoorn's correlation study (section 4), with its uncertainty."""
