      * A day's positions: one header, then a record for each account.
       01  POSITION-HEADER.
           05  RECORD-TYPE             PIC X.
           05  BUSINESS-DATE           PIC 9(8).
       01  ACCOUNT-POSITION.
           05  RECORD-TYPE             PIC X.
               88  IS-ACCOUNT          VALUE 'A'.
           05  ACCOUNT-ID              PIC X(8).
           05  CASH                    PIC S9(11)V99 COMP-3.
           05  HOLDING-COUNT           PIC S9(4) COMP.
           05  HOLDING OCCURS 0 TO 50 DEPENDING ON HOLDING-COUNT.
               10  CUSIP               PIC X(9).
               10  QUANTITY            PIC S9(9) COMP-3.
