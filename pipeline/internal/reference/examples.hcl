title = "Examples"
