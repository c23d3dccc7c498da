"""Charts and a report page from gsbench reports. It draws what a report says, and redoes no statistics."""
